import { join } from 'node:path';
import manifest from '../plugin.json' with { type: 'json' };
import { PROJECT } from './project.ts';

/** A system and a processor, as Go names them. */
export type Target = `${string}_${string}`;

/** Those of Grafana's SDK. A server whose own is missing loads none of the plugin. */
export const RELEASE_TARGETS: readonly Target[] = [
  'linux_amd64',
  'linux_arm64',
  'linux_arm',
  'darwin_amd64',
  'darwin_arm64',
  'windows_amd64',
];

const goName = (name: string): string => ({ win32: 'windows', x64: 'amd64' })[name] ?? name;

export const OWN_TARGET: Target = `${goName(process.platform)}_${goName(process.arch)}`;

const suffixOf = (target: Target): string => (target.startsWith('windows') ? '.exe' : '');

export function executableName(target: Target = OWN_TARGET): string {
  return `${manifest.executable}_${target}${suffixOf(target)}`;
}

/** The program through which the playground runs the executable. */
export const PLUGIN_HOST = join(PROJECT, 'build', `plugin-host${suffixOf(OWN_TARGET)}`);
