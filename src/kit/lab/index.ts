/** `loadbearing/lab`: what a sandbox's `lab.ts` imports. */
export { sleep } from '../time.ts';
export type { Call } from './call.ts';
export type { Check, Probe } from './check.ts';
export type { Client, Reply, RequestOptions } from './client.ts';
export { expectCost, expectSimilarCost, quickest, type Timed } from './cost.ts';
export { clinic } from './datasets/clinic.ts';
export { shop } from './datasets/shop.ts';
export { type Claim, defineLab, type LabDefinition } from './definition.ts';
export {
  describeReply,
  expectAtMost,
  expectJson,
  expectQueries,
  expectStatus,
  fail,
  isQuery,
  peak,
  sum,
} from './expect.ts';
export type { Fault } from './fault.ts';
export { type Knob, rateKnob, roundTripKnob } from './knob.ts';
export { type Measure, responseSize } from './measure.ts';
export { callsOf, eventually, untilIdle } from './observe.ts';
export { createRandom, type Random } from './random.ts';
export type { Dataset, Setup, UpstreamRequest, UpstreamSetup } from './setup.ts';
export { listOf, plural } from './words.ts';
