/** What Grafana gives a settings page on each render: a new copy, in which every object and array is a Proxy. */
export function deepProxy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  const copy = Array.isArray(value)
    ? value.map(deepProxy)
    : Object.fromEntries(Object.entries(value).map(([key, member]) => [key, deepProxy(member)]));
  return new Proxy(copy, {}) as T;
}
