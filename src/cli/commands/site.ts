import type { NodeOptions } from '../../runtimes/node/index.ts';
import { describeListenError } from '../../runtimes/node/port-errors.ts';
import { listen } from '../../server/listen.ts';
import { siteApp } from '../../server/site.ts';
import { onInterrupt } from '../interrupt.ts';
import { openLocalNode } from '../local-node.ts';
import { builtSite, originOf } from '../serving.ts';
import { UsageError } from '../usage.ts';

const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '::1'];

/** Serves the workbook until it is interrupted. Local Node is offered only while it listens on loopback alone. */
export async function site({ host, port, redis }: NodeOptions & { host: string; port: number }): Promise<void> {
  const folder = builtSite();
  const onLoopback = LOOPBACK_HOSTS.includes(host);
  if (redis && !onLoopback)
    throw new UsageError('--redis is for Local Node, which is off when the site listens beyond loopback.');

  const local = onLoopback ? { runtime: await openLocalNode({ redis }), redis: redis !== undefined } : undefined;
  const server = await listen(siteApp(folder, { local }), host, port).catch((error) => {
    throw new UsageError(describeListenError(error, host, port));
  });
  onInterrupt().addEventListener('abort', () => {
    local?.runtime.dispose();
    server.close().closeAllConnections();
  });
  console.log(`Loadbearing is at ${originOf(host, server)}/`);
  if (!local) console.log('Local Node is off, because other machines may be able to reach this address.');
}
