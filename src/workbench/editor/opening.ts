const PREAMBLE = /^(?:\s*import [^;]*;|\s*type \w+ = .*;)*\s*/;

/** Where a file's code starts, after its imports and one-line types. */
export function startOfCode(text: string): number {
  return PREAMBLE.exec(text)?.[0].length ?? 0;
}

/** Where a file's code first differs from another's, or starts if it never does. */
export function startOfDifference(text: string, other: string): number {
  const start = startOfCode(text);
  const [code, otherCode] = [text.slice(start), other.slice(startOfCode(other))];
  if (code === otherCode) return start;
  let same = 0;
  while (code[same] === otherCode[same]) same++;
  return start + same;
}
