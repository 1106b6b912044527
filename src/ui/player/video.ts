// Writes a video frame by frame, so that none is lost on a slow machine.
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from "mediabunny";

const CANNOT_RECORD =
  "This browser cannot record video. That takes its video encoder (WebCodecs), which current Chrome, Edge, Firefox " +
  "and Safari offer to pages served by HTTPS or from localhost. Single pictures can still be saved.";

export interface Footage {
  /** Its sides are even, as encoders demand. */
  canvas: HTMLCanvasElement;
  paint(frame: number): void | Promise<void>;
}

/** MP4 where the browser can encode H.264, and WebM otherwise. Whatever `paint` throws ends the recording. */
export async function encode({ canvas, paint }: Footage, count: number, rate: number): Promise<Blob> {
  const { width, height } = canvas;
  const bitrate = QUALITY_VERY_HIGH;
  const codec =
    typeof VideoEncoder === "function" &&
    (await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height, bitrate }));
  if (!codec) throw new Error(CANNOT_RECORD);
  const format = codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate });
  output.addVideoTrack(source);
  await output.start();
  try {
    for (let frame = 0; frame < count; frame++) {
      await paint(frame);
      await source.add(frame / rate, 1 / rate);
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new Blob([output.target.buffer!], { type: format.mimeType });
}
