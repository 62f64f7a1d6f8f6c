/** Literal text, or the expression of a `$path` or a `${expression}`. */
interface Piece {
  readonly text: string;
  readonly isExpression: boolean;
  readonly index: number;
}

export function splitInline(text: string): Piece[] {
  const pieces: Piece[] = [];
  const opening = /\$(?:\{|[A-Za-z_][\w.:/]+)/g;
  const closing = /(?<!\\)\}/g;
  let mayClose = true;
  let copied = 0;
  const addLiteral = (end: number): void => {
    if (end > copied)
      pieces.push({ text: text.slice(copied, end), isExpression: false, index: copied });
  };
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    let expression = match[0].slice(1);
    if (expression === '{') {
      closing.lastIndex = opening.lastIndex;
      mayClose &&= closing.test(text);
      if (!mayClose) continue;
      expression = text.slice(opening.lastIndex, closing.lastIndex - 1);
      opening.lastIndex = closing.lastIndex;
    }
    addLiteral(match.index);
    pieces.push({ text: expression, isExpression: true, index: match.index });
    copied = opening.lastIndex;
  }
  addLiteral(text.length);
  return pieces;
}

/** The parts of a statement, which `;` separates and `\;` does not. */
export function splitStatement(text: string): string[] {
  return text
    .split(/(?<!\\);/)
    .map((part) => part.trim())
    .filter((part) => part !== '');
}

/** Splits `name expression`. */
export function splitName(text: string): [name: string, expression: string] {
  const name = /^\S*/.exec(text)?.[0] ?? '';
  return [name, text.slice(name.length).trimStart()];
}
