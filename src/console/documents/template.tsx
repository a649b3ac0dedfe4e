import { useQuery } from '@connectrpc/connect-query';
import { Input } from '@mantine/core';
import { useParams } from 'wouter';
import { TemplateService } from '../../../gen/mandate/documents/v1/template_pb.js';
import { useSession } from '../api/session.js';
import { confirm } from '../forms/actions.js';
import type { ControlProps } from '../forms/fields.js';
import { PageForm } from '../forms/page-form.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Page } from '../ui/page.js';
import { write } from './actions.js';
import RichText from './rich-text.js';

const { method } = TemplateService;
const back = { href: '/documents/templates', label: 'Templates' };

const fields = [
  { name: 'name', required: true, half: true },
  { name: 'category', placeholder: 'Such as HR', half: true },
  { name: 'description', as: 'text' },
  { name: 'contentJson', label: 'Text', control: Content },
] as const;

export default function Template() {
  const { id = '' } = useParams();
  if (id !== 'new') return <Stored id={id} />;
  return (
    <Page title="New template" back={back} narrow>
      <PageForm method={method.createTemplate} fields={fields} submit="Create" next={back.href} />
    </Page>
  );
}

function Stored({ id }: { id: string }) {
  const isEditable = useSession().may(method.updateTemplate);
  return (
    <LoadedPage from={useQuery(method.getTemplate, { id }, { gcTime: 0 })} title="Template" back={back}>
      {({ template }) =>
        template && (
          <Page
            title={template.name}
            back={back}
            actions={[write({ templateId: id }, 'Use')]}
            more={[
              confirm({
                label: 'Delete',
                title: `Delete ${template.name}?`,
                about: 'Documents that were made from it stay.',
                method: method.deleteTemplate,
                request: { id },
                next: back.href,
              }),
            ]}
            narrow
          >
            {isEditable ? (
              <PageForm
                method={method.updateTemplate}
                initial={template}
                fields={fields}
                done="The template is saved."
              />
            ) : (
              <RichText label="Text" json={template.contentJson} />
            )}
          </Page>
        )
      }
    </LoadedPage>
  );
}

function Content({ input: { label, error }, value, onChange }: ControlProps) {
  return (
    <>
      <RichText label={label} json={String(value ?? '')} onChange={onChange} />
      {error && (
        <Input.Error role="alert" tabIndex={-1} mt="xs">
          {error}
        </Input.Error>
      )}
    </>
  );
}
