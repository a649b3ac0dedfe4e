import type { Registry } from 'prom-client';
import type { Pipeline } from '../pipeline.js';
import { answerWith, type Page } from './route.js';

const plainText = 'text/plain; charset=utf-8';

export function probes(pipeline: Pipeline, registry: Registry): Page[] {
  return [
    { path: '/healthz', answer: () => answerWith(200, plainText, 'ok\n') },
    {
      path: '/readyz',
      answer: async () =>
        (await pipeline.isReady())
          ? answerWith(200, plainText, 'ready\n')
          : answerWith(503, plainText, 'not ready\n'),
    },
    { path: '/metrics', answer: async () => answerWith(200, registry.contentType, await registry.metrics()) },
  ];
}
