import type { TypedVariableModel } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';
import { sceneGraph, type SceneObject } from '@grafana/scenes';

/** The scene on screen, which Scenes keeps here for the template service. */
const activeScene = (): SceneObject | undefined =>
  (window as { __grafanaSceneContext?: SceneObject }).__grafanaSceneContext;

export const TEMPLATE_SERVICE: TemplateSrv = {
  replace(target = '', scopedVars, format, interpolations) {
    const scene = scopedVars?.__sceneObject?.value.valueOf() ?? activeScene();
    return scene ? sceneGraph.interpolate(scene, target, scopedVars, format as string, interpolations) : target;
  },
  getVariables() {
    const variables = activeScene()?.state.$variables?.state.variables ?? [];
    return variables.map(({ state: { name, type } }) => ({ name, type }) as TypedVariableModel);
  },
  containsTemplate: (target = '') => /\$[\w{]/.test(target),
  updateTimeRange: () => undefined,
};
