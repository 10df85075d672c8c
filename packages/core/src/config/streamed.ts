// With thousands of components, the tree of vp.yaml costs more to keep than to read. This reads each
// component as it is parsed. A property test holds it to the answer from the whole tree.
import { type Entry, parsePlainYaml, UNSURE } from '@vp/core/formats';
import { attempt, type Source, VpError } from '@vp/core/system';
import { type ComponentEntry, componentShape, type ConfigFields, configShape } from './schema';
import { readShape } from './shape';

/** `undefined` unless the config is plain YAML and has no fault. */
export function readStreamed(source: Source): ConfigFields | undefined {
  const components = new Map<string, ComponentEntry | false>();
  const take = ({ key, value }: Entry): void => {
    const { size } = components;
    if (components.set(key, readShape(componentShape, source, value)).size === size) throw UNSURE;
  };
  const fields = attempt(() => {
    const rest = parsePlainYaml(source, { section: 'components', take });
    return rest && readShape(configShape, source, rest);
  });
  if (!fields || fields instanceof VpError) return undefined;
  return components.size > 0 ? { ...fields, components } : fields;
}
