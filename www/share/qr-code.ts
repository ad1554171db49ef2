import { encode } from "uqr";

/** Draws `text` with one pixel a module. Returns whether it fits in a QR code. */
export function drawQrCode(canvas: HTMLCanvasElement, text: string): boolean {
  let rows: boolean[][];
  try {
    rows = encode(text, { ecc: "L", border: 4 }).data;
  } catch {
    return false;
  }
  const bytes = rows.flat().flatMap((isDark) => (isDark ? [0, 0, 0, 255] : [255, 255, 255, 255]));
  canvas.width = canvas.height = rows.length;
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(bytes), rows.length), 0, 0);
  return true;
}
