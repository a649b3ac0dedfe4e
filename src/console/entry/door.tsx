import type { ReactNode } from 'react';
import { useBrand } from '../shell/brand.js';
import { useTitle } from '../ui/page.js';

export const passwordRules = '8 to 128 characters, with a capital letter, a small letter and a digit.';

/** A page for someone who need not be signed in. */
export function Door({ title, about, children }: { title: string; about?: ReactNode; children?: ReactNode }) {
  const brand = useBrand();
  useTitle(title);
  return (
    <main className="door">
      <p className="brand">
        <img src={brand.logo} alt="" />
        {brand.title}
      </p>
      <div className="block card">
        <h1>{title}</h1>
        {about && <p className="faint">{about}</p>}
        {children}
      </div>
    </main>
  );
}
