import type { SideKey } from './side.ts';

/** One side's line, crosses or bars. */
export interface Series {
  name: string;
  side: SideKey;
  look: 'line' | 'thin' | 'dots' | 'crosses' | 'bars';
  points: { x: number; y: number | null }[];
}

/** A moment on the time axis. It belongs to both sides unless it names one. */
export interface Marker {
  x: number;
  label?: string;
  side?: SideKey;
}

/** What a chart shows, with no word of how it is drawn. */
export interface PlotSpec {
  x:
    | { kind: 'time'; max: number }
    | { kind: 'bars'; labels: string[] }
    | { kind: 'knob'; stops: { x: number; label: string }[] };
  /** Of the values. */
  unit: string;
  series: Series[];
  markers: Marker[];
}
