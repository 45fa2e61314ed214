/** The letter of a prediction's option. Options are numbered from 1. */
export function letterOf(option: number): string {
  return 'ABCD'[option - 1] ?? '';
}
