/** Loaded only when a video is asked for. */
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import type { Subject } from "../picture/picture.js";

export interface VideoRequest {
  readonly name: string;
  readonly frames: number;
  readonly seconds: number;
  subjectOf(frame: number): Promise<Subject>;
  readonly signal: AbortSignal;
}

/** H.264 in MP4, which slides take, where the browser can write it; and otherwise WebM. Undefined if it is called off. */
export async function encodeVideo(
  canvas: HTMLCanvasElement,
  { frames, seconds, signal }: VideoRequest,
  draw: (frame: number) => Promise<void>,
): Promise<Blob | undefined> {
  await draw(0);
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], {
    width: canvas.width,
    height: canvas.height,
  });
  if (!codec)
    throw new Error("This browser cannot encode video here: that needs a recent one, and https or localhost.");
  const format = codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source);
  await output.start();
  try {
    for (let frame = 0; frame < frames && !signal.aborted; frame++) {
      if (frame > 0) await draw(frame);
      await source.add((frame * seconds) / frames, seconds / frames);
    }
    if (!signal.aborted) await output.finalize();
  } finally {
    if (output.state !== "finalized") await output.cancel();
  }
  const { buffer } = output.target;
  return buffer ? new Blob([buffer], { type: format.mimeType }) : undefined;
}
