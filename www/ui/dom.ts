/** Makes an element. Strings among the children are text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function sheet(css: string): CSSStyleSheet {
  const result = new CSSStyleSheet();
  result.replaceSync(css);
  return result;
}

/** Adds a style sheet to a shadow root, unless it is there. */
export function adopt(root: ShadowRoot, styles: CSSStyleSheet): void {
  root.adoptedStyleSheets = [...new Set([...root.adoptedStyleSheets, styles])];
}
