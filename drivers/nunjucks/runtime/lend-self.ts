// Where code cannot be made from strings, Nunjucks' self-contained build loads only if there is a
// global `self`. Node has none, so it gets one for that moment.

const isLent = !('self' in globalThis);
if (isLent) Reflect.set(globalThis, 'self', globalThis);

export function takeSelfBack(): void {
  if (isLent) Reflect.deleteProperty(globalThis, 'self');
}
