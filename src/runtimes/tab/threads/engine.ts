import { Engine } from '../../../engine/engine.ts';
import type { EngineCommand } from '../../remote-engine.ts';
import type { Assets } from '../messages.ts';
import { tabPlatform } from '../platform.ts';

self.onmessage = ({ data: assets, ports }: MessageEvent<Assets>) => {
  const engine = new Engine(tabPlatform(assets, ports[0] as MessagePort));
  self.onmessage = ({ data }: MessageEvent<EngineCommand>) =>
    'job' in data ? engine.execute(data.job, (event) => self.postMessage(event)) : engine.stop();
};
