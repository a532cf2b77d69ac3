import { Select, TextField } from '../forms/fields.js';

export const UPLOAD_PARAMETERS = [
  'name',
  'idColumn',
  'description',
  'sheet',
  'headerRow',
  'delimiter',
  'decimal',
  'encoding',
];

const DECIMALS = { '': 'As the file suggests', point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' };

export function UploadFields({ fileName }: { fileName: string }) {
  return (
    <>
      <div className="grid">
        <TextField
          name="name"
          label="Name"
          hint="A name in use gets its next version."
          defaultValue={fileName.replace(/(?<=.)\.\w+(\.gz)?$/i, '')}
          autoFocus
        />
        <TextField name="idColumn" label="Id column" hint="Optional. Without one, units go by row number." />
        <TextField name="description" label="Description" hint="Optional." />
      </div>
      <details>
        <summary>Reading options</summary>
        <div className="grid">
          <TextField name="sheet" label="Sheet" hint="Of a workbook: its name, or its position from 1." />
          <TextField name="headerRow" label="Header row" hint="From 1, or 0 if there is none." inputMode="numeric" />
          <TextField name="delimiter" label="Delimiter" hint="comma, semicolon, tab, none or a character." />
          <Select name="decimal" label="Decimal mark" options={Object.entries(DECIMALS)} />
          <TextField name="encoding" label="Encoding" hint="Such as utf-8 or windows-1250." />
        </div>
      </details>
    </>
  );
}
