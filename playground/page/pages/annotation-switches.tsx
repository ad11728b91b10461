import {
  ControlsLabel,
  type SceneComponentProps,
  type SceneDataLayerProvider,
  type SceneDataLayerSet,
  sceneGraph,
  SceneObjectBase,
} from '@grafana/scenes';
import { Stack } from '@grafana/ui';
import React, { type ReactElement, type ReactNode } from 'react';

/** A named switch for each of a dashboard's annotation queries. */
export class AnnotationSwitches extends SceneObjectBase {
  static Component = Switches;
}

function Switches({ model }: SceneComponentProps<AnnotationSwitches>): ReactNode {
  const { layers } = (sceneGraph.getData(model) as SceneDataLayerSet).state;
  return layers.map((layer) => <Switch key={layer.state.key} layer={layer} />);
}

function Switch({ layer }: { layer: SceneDataLayerProvider }): ReactElement {
  const { key, name, data } = layer.useState();
  return (
    <Stack gap={0}>
      <ControlsLabel htmlFor={`data-layer-${key}`} label={name} error={data?.errors?.[0].message} />
      <layer.Component model={layer} />
    </Stack>
  );
}
