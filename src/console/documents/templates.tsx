import { TemplateService } from '../../../gen/mandate/documents/v1/template_pb.js';
import { Buttons, goTo } from '../ui/actions.js';
import { Titled } from '../ui/cells.js';
import { Block, Card, Page } from '../ui/page.js';
import { Paged } from '../ui/table.js';
import { write } from './actions.js';
import { byCategory, useTemplates } from './template-choice.js';

export default function Templates() {
  return (
    <Page
      title="Templates"
      about="What a new document can begin with."
      actions={[goTo('New template', '/documents/templates/new', TemplateService.method.createTemplate)]}
    >
      <Paged of={useTemplates()} empty={['No templates', 'An admin can add them.']}>
        {(templates) =>
          byCategory(templates).map(([category, own]) => (
            <Block key={category} title={category}>
              <div className="cards">
                {own.map(({ id, name, description }) => (
                  <Card key={id}>
                    <div className="spring">
                      <Titled href={`/documents/templates/${id}`} title={name}>
                        {description}
                      </Titled>
                    </div>
                    <Buttons actions={[write({ templateId: id }, 'Use')]} size="xs" />
                  </Card>
                ))}
              </div>
            </Block>
          ))
        }
      </Paged>
    </Page>
  );
}
