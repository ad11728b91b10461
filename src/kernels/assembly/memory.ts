/** The first address after the module's own constants. All memory from there on is scratch memory. */
export function scratchStart(): usize {
  return __heap_base;
}
