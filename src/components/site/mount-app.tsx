import { type FunctionComponent, type JSX, render } from 'preact';
import { type Catalog, onThisSite } from '../../progress/catalog.ts';
import { liveStore } from '../../progress/live.ts';
import { whyNotLoaded } from '../../runtimes/site-data.ts';

function StorageNotice(): JSX.Element | null {
  return liveStore().healthy ? null : (
    <p class="banner problem" role="alert">
      This browser’s storage is blocked or full, so what you do here lasts only until you leave the page.
    </p>
  );
}

/** Draws an `AppPage`, once `load` has fetched what it needs besides the catalog. */
export async function mountApp<Props extends { catalog: Catalog }>(
  App: FunctionComponent<Props>,
  load: (catalog: Catalog) => Props | Promise<Props>,
): Promise<void> {
  const element = document.getElementById('app') as HTMLElement;
  try {
    const props = await load(onThisSite(JSON.parse(element.dataset.catalog as string)));
    render(
      <>
        <StorageNotice />
        <App {...props} />
      </>,
      element,
    );
    if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  } catch (error) {
    console.error(error);
    render(
      <p class="banner problem" role="alert">
        {whyNotLoaded(error, 'This page')}
      </p>,
      element,
    );
  }
}
