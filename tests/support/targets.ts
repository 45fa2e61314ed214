/** A page's live workers, those started by other workers too. */
export async function workersOf(page) {
  const [own, all] = [await page.context().newCDPSession(page), await page.context().browser().newBrowserCDPSession()];
  const [{ targetInfo }, { targetInfos }] = [
    await own.send('Target.getTargetInfo'),
    await all.send('Target.getTargets'),
  ];
  await Promise.all([own.detach(), all.detach()]);
  return targetInfos.filter(
    ({ type, browserContextId }) => type === 'worker' && browserContextId === targetInfo.browserContextId,
  );
}
