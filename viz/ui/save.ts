/** Saves the picture, or a video of all the frames. */
import type { CanvasView } from "../picture/canvas-view.js";
import { element } from "./dom.js";
import type { VideoRequest } from "./encoder.js";

/** Pixels along the longer side. */
const PICTURE_SIZE = 2560;
const VIDEO_SIZE = 1920;

function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name.replace(/[^\p{L}\p{N}._-]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const ratioFor = ({ canvas }: CanvasView, size: number): number =>
  size / Math.max(canvas.clientWidth, canvas.clientHeight);

export async function savePicture(canvasView: CanvasView, name: string): Promise<void> {
  const canvas = element("canvas");
  canvasView.paintOn(canvas, ratioFor(canvasView, PICTURE_SIZE));
  const picture = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  if (!picture) throw new Error("This browser could not make the picture.");
  download(picture, `${name}.png`);
}

/** Every frame is drawn and encoded in turn, so the video is smooth however slow the machine. */
export async function saveVideo(canvasView: CanvasView, recording: VideoRequest): Promise<void> {
  const { encodeVideo } = await import("./encoder.js");
  const canvas = element("canvas");
  const ratio = ratioFor(canvasView, VIDEO_SIZE);
  const video = await encodeVideo(canvas, recording, async (frame) =>
    canvasView.paintOn(canvas, ratio, await recording.subjectOf(frame)),
  );
  if (video) download(video, `${recording.name}.${video.type.split("/")[1]}`);
}
