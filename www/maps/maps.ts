// The part of real cities that every visit loads: it takes files and addresses, and fetches the rest on demand.

import type { Workshop } from "../styles/workshop.ts";
import { textButton } from "../ui/buttons.ts";
import type { PartHost } from "../ui/host.ts";
import type { MapDialog } from "./dialog.ts";
import type { OpenMap } from "./open-map.ts";

export class Maps {
  readonly menuRows: HTMLElement[];
  /** Resolved once the map that was last asked for is open, or has failed to. */
  opened: Promise<void> = Promise.resolve();

  isOpening = false;

  /** Called when a map is about to be shown. */
  onShow: (() => void) | undefined;

  readonly #host: PartHost;
  readonly #workshop: Workshop;
  /** The address that was last asked for. */
  #wanted: string | null = null;
  #current: OpenMap | undefined;
  #dialog: MapDialog | undefined;

  constructor(host: PartHost, workshop: Workshop) {
    this.#host = host;
    this.#workshop = workshop;
    this.menuRows = [textButton("Walk a real city", () => this.#showDialog([]))];

    const { city, layer, signal } = host;
    const takesFiles = (event: DragEvent): boolean =>
      !layer.hidden && !event.defaultPrevented && Boolean(event.dataTransfer?.types.includes("Files"));
    const onDrop = (event: DragEvent): void => {
      if (!takesFiles(event)) return;
      event.preventDefault();
      this.#showDialog([...(event.dataTransfer?.files ?? [])]);
    };
    city.addEventListener("dragover", (event) => takesFiles(event) && event.preventDefault(), { signal });
    city.addEventListener("drop", onDrop, { signal });
    signal.addEventListener("abort", () => this.#current?.close());
  }

  /** Where the open map came from. */
  get address(): string | undefined {
    return this.#wanted === null ? undefined : this.#current?.address;
  }

  /** Opens a baked city from its address, or with `null` goes back to the endless one. */
  open(source: string | null, onOpen: () => void): void {
    if (source === this.#wanted) return;
    this.#wanted = source;
    this.isOpening = source !== null;
    this.opened = this.#open(source, onOpen).catch((error: Error) => {
      if (this.#wanted !== source || this.#host.signal.aborted) return;
      this.#host.notify(`“data” cannot be “${source?.slice(0, 80)}”: ${error.message}`, "warning");
      this.open(null, onOpen);
      this.#host.session.wake();
    });
  }

  leave(): void {
    this.#host.city.removeAttribute("data");
    this.open(null, () => {});
  }

  refresh(): void {
    this.#current?.refresh();
  }

  async #open(source: string | null, onOpen: () => void): Promise<void> {
    const { session, signal } = this.#host;
    const load = async (source: string): Promise<OpenMap> => {
      const [{ OpenMap }] = await Promise.all([import("./open-map.ts"), session.load("tools")]);
      return OpenMap.load(source, this.#host);
    };
    const next = source === null ? undefined : await load(source);
    if (this.#wanted !== source || signal.aborted || !(next ?? this.#current)) return;
    this.isOpening = false;
    if (next) this.onShow?.();
    this.#current?.close();
    this.#current = next;
    if (next) next.show();
    else session.explorer.send("openMap", undefined);
    const error = this.#workshop.lend(next?.styles ?? new Map());
    if (error) this.#host.notify(`The city's styles have an error, and are not used: ${error.message}`, "warning");
    onOpen();
    session.wake();
  }

  async #showDialog(files: File[]): Promise<void> {
    this.#host.closePanel();
    try {
      const { MapDialog } = await import("./dialog.ts");
      if (this.#host.signal.aborted) return;
      this.#dialog ??= new MapDialog(this.#host);
      this.#dialog.show(files);
    } catch (cause) {
      this.#host.notify(`The map importer did not load (${cause}).`, "warning");
    }
  }
}
