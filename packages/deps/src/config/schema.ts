// The keys of .goupdate.yml and of `deps:` in vp.yaml.
import { type JsonSchema, shape, type ValueOf } from '@vp/core/config';
import { groupsShape } from './groups';
import { commandKeys, minAgeDays, ruleShape } from './rule-schema';
import { name, namedTable, type ReadingOptions, valueShapes } from './values';

const { choice, described, flag, integer, list, text } = shape;

export const DEFAULT_MAX_FILE_SIZE = 10 * 1024 * 1024;
const DEFAULT_MAX_PATTERN_LENGTH = 1000;

export const securityKeys = {
  allow_path_traversal: described('Allow ".." in extends.', flag),
  allow_absolute_paths: described('Allow absolute paths in extends.', flag),
  max_config_file_size: described('The largest extended file, in bytes.', integer(0)),
  max_regex_complexity: described('The longest pattern, in characters.', integer(0)),
  allow_complex_regex: described('Allow patterns such as (a+)+.', flag),
};

export function settingsShape(options: ReadingOptions) {
  const { record, patterns, namesOrPatterns } = valueShapes(options);
  const test = record({ name, ...commandKeys, commands: name, continue_on_fail: flag }, [
    'name',
    'commands',
  ]);
  return record({
    extends: described('"default" and files, each laid over the one before.', list(name)),
    working_dir: described('Where manifests are sought, from the root config.', text),
    exclude_versions: described('Patterns of versions never to take.', patterns),
    incremental: described('Packages that move one version at a time.', namesOrPatterns),
    min_age_days: minAgeDays,
    groups: described('Packages that move together.', groupsShape(record)),
    rules: described('How each kind of manifest is handled.', namedTable(ruleShape(options))),
    system_tests: described(
      'Commands that must pass for an update to stand.',
      record({
        run_preflight: flag,
        run_mode: choice(['after_each', 'after_all', 'none']),
        stop_on_fail: flag,
        tests: list(test),
      }),
    ),
    security: described('Limits. They count only in the root config.', record(securityKeys)),
  });
}

/** One config file as typed, or several after their merge. */
export type Settings = ValueOf<ReturnType<typeof settingsShape>>;
export type Security = NonNullable<Settings['security']>;
export type SystemTests = NonNullable<Settings['system_tests']>;
export type RunMode = NonNullable<SystemTests['run_mode']>;

export const readingOptions = (security: Security, verbose: boolean): ReadingOptions => ({
  verbose,
  limits: {
    maxLength: orDefault(security.max_regex_complexity, DEFAULT_MAX_PATTERN_LENGTH),
    allowComplex: security.allow_complex_regex ?? false,
  },
});

/** For a limit, 0 stands for the default. */
export function orDefault(given: number | undefined, fallback: number): number {
  return given === undefined || given === 0 ? fallback : given;
}

export const depsSchema = (): JsonSchema => ({
  description: 'The config of "vp deps".',
  ...settingsShape(readingOptions({}, false)).schema,
});
