import { readLink, siteAddress } from "../link.ts";

const escaped = (text: string): string => text.replace(/[&<>"'\r\n]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** The HTML that embeds the view of `link`. Each visitor's own hardware is left to choose the quality. */
export function embedSnippet(link: string, site: string | null): string {
  const keys = [...readLink(new URL(link))].filter(([key]) => key !== "quality");
  const attributes = keys.map(([key, value]) => `${key}="${escaped(value)}"`).join(" ");
  return [
    `<script type="module" src="${escaped(siteAddress("ajar.js", site))}"></script>`,
    `<ajar-city ${attributes} style="width: 100%; height: 480px"></ajar-city>`,
  ].join("\n");
}
