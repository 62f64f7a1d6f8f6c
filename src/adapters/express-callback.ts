export type Callback = (error: Error | null, html?: string) => void;

/** Calls back with a page or its failure. The result is rejected if the callback throws. */
export function callBack(html: Promise<string>, callback: Callback): Promise<void> {
  return html.then((text) => callback(null, text), callback);
}

/** For a throw that no request can be given. Express logs one that nobody handles likewise. */
export function logThrown(thrown: unknown): void {
  console.error('anytemplate: the callback of a render threw:', thrown);
}
