/** As in `src/modeller/nodes/generators.rs`. */
const MAX_IMPORT_BYTES = 64 << 20;

/** An OBJ or GLB file, as a graph holds it. */
export function base64(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    if (file.size > MAX_IMPORT_BYTES) throw new Error(`A model may be ${MAX_IMPORT_BYTES >> 20} MB.`);
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
