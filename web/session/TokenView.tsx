import { badInput, Refusal } from '../api/Refusal.js';
import { request } from '../api/request.js';
import { authorization, storeToken } from '../api/token.js';
import { Checkbox, TextField } from '../forms/fields.js';
import { Form, Submit } from '../forms/Form.js';
import type { FormValues } from '../forms/FormValues.js';
import { ViewerDocument } from '../generated/operations.js';
import { Masthead } from '../ui/Masthead.js';
import { View } from '../ui/View.js';

export function TokenView() {
  return (
    <>
      <Masthead />
      <View title="Sign in" lead="This service asks for a token. Whoever runs it can make you one.">
        <Form label="Sign in" className="panel narrow" action={signIn}>
          <TextField name="token" label="Token" type="password" autoComplete="current-password" />
          <Checkbox name="remember" label="Remember it in this browser" />
          <Submit>Sign in</Submit>
        </Form>
      </View>
    </>
  );
}

async function signIn(values: FormValues): Promise<void> {
  const token = values.text('token') ?? '';
  if (!/^[!-~]+$/.test(token)) throw badInput('token', 'Paste the token alone. It has no spaces or accents.');
  await request(ViewerDocument, {}, authorization(token)).catch((error: unknown) => {
    throw error instanceof Refusal && error.code === 'UNAUTHENTICATED' ? badInput('token', error.message) : error;
  });
  storeToken(token, values.has('remember'));
}
