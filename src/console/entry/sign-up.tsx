import { useState } from 'react';
import { Link } from 'wouter';
import { RegistrationService } from '../../../gen/mandate/identity/v1/registration_pb.js';
import { Form } from '../forms/form.js';
import { Door, passwordRules } from './door.js';

export default function SignUp() {
  const [address, setAddress] = useState('');
  if (address)
    return (
      <Door
        title="Check your mail"
        about={`Follow the link that is on its way to ${address}. If none comes, an admin can give you one.`}
      />
    );
  return (
    <Door title="Create an account">
      <Form
        method={RegistrationService.method.register}
        fields={[
          { name: 'name', autoComplete: 'name' },
          { name: 'email', autoComplete: 'email' },
          { name: 'password', hint: passwordRules },
        ]}
        submit="Sign up"
        wide
        onDone={(_, { email }) => setAddress(email)}
      />
      <Link href="/">I have an account</Link>
    </Door>
  );
}
