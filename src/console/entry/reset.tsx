import { useState } from 'react';
import { Link } from 'wouter';
import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import { Form } from '../forms/form.js';
import { Door } from './door.js';

export default function Reset() {
  const [address, setAddress] = useState('');
  if (address)
    return (
      <Door
        title="Check your mail"
        about={`If ${address} has an account, a link is on its way. It works for an hour. If none comes, an admin can give you one.`}
      />
    );
  return (
    <Door title="Reset your password" about="You get a link by mail.">
      <Form
        method={AuthService.method.requestPasswordReset}
        fields={[{ name: 'email', autoComplete: 'email' }]}
        submit="Send the link"
        wide
        onDone={(_, { email }) => setAddress(email)}
      />
      <Link href="/">Back to signing in</Link>
    </Door>
  );
}
