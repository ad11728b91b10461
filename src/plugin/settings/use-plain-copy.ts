import { useState } from 'react';

/**
 * A plain copy of JSON data, in which each part keeps its identity for as long as its content stays the same.
 *
 * From 12.1, Grafana hands the settings page a new deep Proxy on every render. A Proxy cannot be posted to a worker,
 * and its new identity would restart every effect that depends on it.
 */
export function usePlainCopy<T>(value: T): T {
  const [previous, setPrevious] = useState(() => plainCopy(value, undefined));
  const current = plainCopy(value, previous);
  if (current !== previous) {
    setPrevious(current);
  }
  return current;
}

/** Copies `value`, reusing every part of `previous` that is equal to the part in the same place. */
export function plainCopy<T>(value: T, previous: unknown): T {
  if (!isContainer(value)) {
    return value;
  }
  const isArray = Array.isArray(value);
  const old = isContainer(previous) && Array.isArray(previous) === isArray ? previous : undefined;
  const entries = Object.entries(value).map(([key, member]) => [key, plainCopy(member, old?.[key])] as const);
  const isUnchanged =
    old !== undefined &&
    Object.keys(old).length === entries.length &&
    entries.every(([key, member]) => Object.hasOwn(old, key) && Object.is(old[key], member));
  if (isUnchanged) {
    return old as T;
  }
  return (isArray ? entries.map(([, member]) => member) : Object.fromEntries(entries)) as T;
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
