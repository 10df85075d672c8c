const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d)(\.\d+)?(Z|[-+]\d\d:\d\d)?)?$/;

/** A day or a time, in UTC unless it says otherwise, as seconds since 1970. */
export function readDate(text: string): number | undefined {
  const [, day, time = '00:00:00', fraction = '', zone = 'Z'] = DATE.exec(text.toUpperCase()) ?? [];
  if (day === undefined) return undefined;
  const moment = Date.parse(`${day}T${time}${fraction}${zone}`);
  // Date.parse takes the 30th of February for a day in March.
  const exists = !Number.isNaN(moment) && new Date(day).toISOString().startsWith(day);
  return exists ? moment / 1000 : undefined;
}
