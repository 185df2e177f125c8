/** Saves the picture, or a video of all the frames. */
import type { Easel } from "../picture/easel.js";
import { element } from "./dom.js";
import type { Film } from "./encoder.js";

/** Pixels along the longer side. */
const PICTURE_SIZE = 2560;
const VIDEO_SIZE = 1920;

function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name.replace(/[^\p{L}\p{N}._-]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const ratioFor = ({ canvas }: Easel, size: number): number => size / Math.max(canvas.clientWidth, canvas.clientHeight);

export async function savePicture(easel: Easel, name: string): Promise<void> {
  const canvas = element("canvas");
  easel.paintOn(canvas, ratioFor(easel, PICTURE_SIZE));
  const picture = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  if (!picture) throw new Error("This browser could not make the picture.");
  download(picture, `${name}.png`);
}

/** Every frame is drawn and encoded in turn, so the video is smooth however slow the machine. */
export async function saveVideo(easel: Easel, film: Film): Promise<void> {
  const { encodeVideo } = await import("./encoder.js");
  const canvas = element("canvas");
  const ratio = ratioFor(easel, VIDEO_SIZE);
  const video = await encodeVideo(canvas, film, async (frame) =>
    easel.paintOn(canvas, ratio, await film.subjectOf(frame)),
  );
  if (video) download(video, `${film.name}.${video.type.split("/")[1]}`);
}
