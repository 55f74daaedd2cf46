import { post, useAttempt } from './api.ts';
import { Brand, Form, Problem } from './parts.tsx';

export function SignIn() {
  const { attempt, isBusy, error } = useAttempt();
  return (
    <main class="sign-in card">
      <Brand />
      <Form onSubmit={({ password }) => attempt(() => post('sign-in', { password }))}>
        <label>
          Password
          <input name="password" type="password" autocomplete="current-password" required autofocus />
        </label>
        <Problem text={error} />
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
