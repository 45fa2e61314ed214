/** `plural(1, 'query', 'queries')` is "1 query"; `plural(1200, 'row')` is "1,200 rows". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** `listOf(['a', 'b', 'c'])` is "a, b and c", and with `'or'` it is "a, b or c". */
export function listOf(items: string[], joined: 'and' | 'or' = 'and'): string {
  return new Intl.ListFormat('en-GB', { type: joined === 'and' ? 'conjunction' : 'disjunction' }).format(items);
}

/** Cuts `text` to `length` characters, and shows that it did. */
export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
