const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** Whether a text could be a stored id. PostgreSQL rejects any other, where users expect "not found". */
export function isId(text: string): boolean {
  return UUID.test(text);
}
