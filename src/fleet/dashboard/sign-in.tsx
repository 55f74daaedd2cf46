import { post, useAction } from './api.ts';
import { Brand, ErrorMessage, Form } from './components.tsx';

export function SignIn() {
  const { run, isBusy, error } = useAction();
  return (
    <main class="sign-in card">
      <Brand />
      <Form onSubmit={({ password }) => run(() => post('sign-in', { password }))}>
        <label>
          Password
          <input name="password" type="password" autocomplete="current-password" required autofocus />
        </label>
        <ErrorMessage text={error} />
        <button type="submit" class="primary" disabled={isBusy}>
          Sign in
        </button>
      </Form>
      <p class="muted">
        It was printed at the first start. <code>placard fleet password</code> makes a new one.
      </p>
    </main>
  );
}
