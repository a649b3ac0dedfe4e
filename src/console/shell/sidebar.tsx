import { Link } from 'wouter';
import { type Session, useSession } from '../api/session.js';
import type { Tab } from '../ui/page.js';
import { useBrand } from './brand.js';
import { navigation, type Section } from './views.js';

/** The views of a section that someone may use. */
export function tabsOf({ views }: Section, { has }: Session): Tab[] {
  return views.flatMap(({ path, label, needs }) =>
    label && (needs.length === 0 || needs.some(has)) ? [{ href: path.replace(/\/:.*/, ''), label }] : [],
  );
}

export function Sidebar({ current, onChoose }: { current: Section | undefined; onChoose?: () => void }) {
  const session = useSession();
  const { title, logo } = useBrand();
  return (
    <nav className="sidebar" aria-label="Main">
      <Link href="/" className="brand" onClick={onChoose}>
        <img src={logo} alt="" />
        {title}
      </Link>
      {Object.entries(navigation).map(([heading, sections]) => {
        const offered = sections.flatMap((section) =>
          tabsOf(section, session)
            .slice(0, 1)
            .map(({ href }) => ({ section, href })),
        );
        if (offered.length === 0) return null;
        return (
          <div key={heading}>
            <p>{heading}</p>
            <ul aria-label={heading}>
              {offered.map(({ section, href }) => (
                <li key={href}>
                  <Link
                    href={href}
                    aria-current={section === current ? 'page' : undefined}
                    onClick={onChoose}
                  >
                    <section.icon /> {section.label}
                  </Link>
                </li>
              ))}
            </ul>
          </div>
        );
      })}
    </nav>
  );
}
