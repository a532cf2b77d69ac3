import { useParameter } from '../ui/useParameter.js';
import { TextField } from './fields.js';

/** A filter that applies as it is typed, and is kept in the address under its name. */
export function ParameterField({ name, label, type = 'search' }: { name: string; label: string; type?: string }) {
  const [value, setValue] = useParameter(name);
  return (
    <TextField name={name} label={label} type={type} value={value} onChange={({ target }) => setValue(target.value)} />
  );
}
