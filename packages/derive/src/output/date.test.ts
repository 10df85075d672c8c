import { formatDate, isoWeek } from './date';

const dateOf = (utc, offset = 0) => ({ seconds: Date.parse(utc) / 1000, offset });

test.each([
  ['2006-01-02 15:04:05', '2026-03-07 00:05:09'],
  ['Mon Monday Jan January 1/2/06 2006', 'Sat Saturday Mar March 3/7/26 2026'],
  ['15:04 03 3:4:5 PM', '00:05 12 12:5:9 AM'],
  ['2006 -07:00 -07 -0700 Z07:00 Z0700', '2026 -03:30 -03 -0330 -03:30 -0330'],
  ["2006 'yyyy'", "2026 'yyyy'"],
  ['yyyy-MM-ddTHH:mm:ss.fffzzz', '2026-03-07T00:05:09.000-03:30'],
  ['dddd ddd MMMM MMM M/d/yy', 'Saturday Sat March Mar 3/7/26'],
  ['H hh h:m:s tt zz', '00 12 12:5:9 AM -03'],
  ["'day' d, 01 $& o'c", "day 7, 01 $& o'c"],
])('%s gives %s', (format, text) => {
  expect(formatDate(dateOf('2026-03-07T03:35:09Z', -210), format)).toBe(text);
});

test('Z stands for UTC', () => {
  expect(formatDate(dateOf('2026-03-07T12:00:00Z'), '15:04PM Z07:00 Z0700 -07')).toBe(
    '12:00PM Z Z +00',
  );
});

test.each([
  ['2024-12-29T23:00:00Z', 0, '24.52'],
  ['2024-12-29T23:00:00Z', 60, '25.01'],
  ['2021-01-03T00:00:00Z', 0, '20.53'],
  ['2009-01-08T00:00:00Z', 0, '09.02'],
])('%s at %i minutes from UTC is in the week %s', (utc, offset, week) => {
  expect(isoWeek(dateOf(utc, offset))).toBe(week);
});
