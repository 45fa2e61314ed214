import type { Claim } from '../kit/lab/definition.ts';

type Figures = Record<string, number | null | undefined>;

/** The claims that a pair of runs does not bear out, each as a sentence. */
export function brokenClaims(claims: Claim[], figures: Record<'bad' | 'good', Figures | undefined>): string[] {
  return claims.flatMap((claim) => {
    const [bad, good] = [figures.bad?.[claim.metric], figures.good?.[claim.metric]];
    if (typeof bad !== 'number' || typeof good !== 'number')
      return [
        `${claim.metric} was not measured. The run has: ${Object.keys(figures.bad ?? {}).join(', ') || 'no figures'}`,
      ];
    if ('ratio' in claim)
      return bad >= good * claim.ratio
        ? []
        : [`${claim.metric}: Bad's ${bad} is not ${claim.ratio} times Good's ${good}`];
    const outside = (name: string, value: number, [min, max]: [number, number]): string[] =>
      value >= min && value <= max ? [] : [`${claim.metric}: ${name}'s ${value} is outside ${min} to ${max}`];
    return [...outside('Bad', bad, claim.bad), ...outside('Good', good, claim.good)];
  });
}
