/** Lines without the indentation that they all share. */
function dedent(lines: string[]): string {
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** The code between `#region name` and `#endregion`. Regions that share a name are joined, in order. */
export function region(source: string, name: string): string {
  const found = [...source.matchAll(/^.*#region (\S+)\r?\n([\s\S]*?)\r?\n.*#endregion/gm)].filter(
    (match) => match[1] === name,
  );
  if (found.length === 0) throw new Error(`There is no "#region ${name}"`);
  return found.map((match) => dedent((match[2] as string).split(/\r?\n/))).join('\n\n');
}

/** How many more brackets the text opens than it closes. */
function opened(text: string): number {
  return (text.match(/[({[]/g)?.length ?? 0) - (text.match(/[)}\]]/g)?.length ?? 0);
}

/** Of `lines`, those that close `depth` brackets, with an ellipsis for any code between them. */
function closers(lines: string[], depth: number): string[] {
  const kept: string[] = [];
  let level = depth;
  for (const line of lines) {
    if (depth <= 0) break;
    level += opened(line);
    if (level < depth) {
      depth = level;
      kept.push(line);
    } else if (line.trim() && !kept.at(-1)?.endsWith('// …')) kept.push(line.replace(/\S.*/, '// …'));
  }
  return kept;
}

/** The lines from the first that contains `from` to the next that contains `to`, and the ends of the blocks that they begin. */
export function excerpt(source: string, from: string, to: string): string {
  const lines = source.split(/\r?\n/);
  const first = lines.findIndex((line) => line.includes(from));
  const last = lines.findIndex((line, index) => index >= first && line.includes(to));
  if (first < 0 || last < 0) throw new Error(`There are no lines from "${from}" to "${to}"`);
  const shown = lines.slice(first, last + 1);
  return dedent([...shown, ...closers(lines.slice(last + 1), opened(shown.join('')))]);
}
