export function triangleCount(size: number): number {
  return size * (size + 1) / 2;
}
