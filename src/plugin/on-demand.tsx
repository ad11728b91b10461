import { LoadingPlaceholder } from '@grafana/ui';
import React, { type ComponentType, lazy, type ReactElement, Suspense } from 'react';

/** A component whose code is fetched when it is first shown, so that dashboards do not pay for editors. */
export function onDemand<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  const Loaded: ComponentType<Props> = lazy(async () => ({ default: await load() })) as ComponentType<Props>;
  return function OnDemand(props: Props): ReactElement {
    return (
      <Suspense fallback={<LoadingPlaceholder text="Loading the editor…" />}>
        <Loaded {...props} />
      </Suspense>
    );
  };
}
