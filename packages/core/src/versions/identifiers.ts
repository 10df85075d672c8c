/** Any text as valid build metadata, which may be empty. */
export function toMetadata(text: string): string {
  const words = text.replace(/[^A-Za-z0-9.-]/gu, '-').split('.');
  return words.filter((word) => word !== '').join('.');
}

/** Any text as a valid prerelease, in which a number has no leading zero. */
export const toPrerelease = (text: string): string =>
  toMetadata(text).replace(/(?<=^|\.)0+(?=\d+(?:\.|$))/g, '');
