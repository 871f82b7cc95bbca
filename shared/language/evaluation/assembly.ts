import type { Locale } from '../../core/value-format.ts';
import { buildDocument, type DocumentSettings } from '../../document/build.ts';
import type { Draft, SectionDraft } from '../../document/draft.ts';
import { writeBlocks } from '../../document/markdown/write-blocks.ts';
import type { Document } from '../../document/tree.ts';
import { blocksOf } from '../../document/walk.ts';
import type { Block } from '../blocks/block.ts';
import type { Problems } from '../problems.ts';
import { templatePathOf } from './integration-call.ts';
import type { OutputNode } from './output-tree.ts';

/** Builds the document tree from the finished output of the blocks. */
export function assemble(root: OutputNode, settings: DocumentSettings, problems: Problems): Document {
  let hasFrontmatter = false;
  const contents: OutputNode[] = [];
  // The copies in a loop share their block.
  const templatePaths = new Map<Block, string>();
  const draftsOf = (node: OutputNode): SectionDraft['children'] => {
    const { role, output, name, block, layout } = node;
    if (output?.type === 'frontmatter') {
      if (hasFrontmatter)
        problems.error({
          id: 'duplicate-frontmatter',
          message: 'A document can have one frontmatter',
          range: block.header,
        });
      hasFrontmatter = true;
    }
    if (output?.type === 'contents') contents.push(node);
    if (output) {
      const templatePath = templatePaths.get(block) ?? templatePathOf(block);
      templatePaths.set(block, templatePath);
      return [{ ...output, ...(name && { name }), templatePath }];
    }
    const children = node.children.flatMap(draftsOf);
    if (role !== 'section' || node === root) return children;
    const [first, ...rest] = children;
    const hasTitle = node.children[0]?.role === 'title' && node.children[0].output !== undefined;
    return [
      hasTitle && first?.type === 'heading'
        ? { type: 'section', title: first, layout, children: rest }
        : { type: 'section', layout, children },
    ];
  };
  const document = buildDocument(draftsOf(root), settings);
  // Publish blocks read the finished output, with its tables of contents.
  const finished = blocksOf(document.children).filter(({ type }) => type === 'contents');
  for (const [index, node] of contents.entries()) node.markdown = () => writeBlocks(finished.slice(index, index + 1));
  return document;
}

/** Returns the Markdown of a single block, for a template that reads the output so far. */
export function markdownOf(draft: Draft, locale: Locale): string {
  if (draft.markdown !== undefined) return draft.markdown;
  if (draft.type === 'prose' && typeof draft.source === 'string') return draft.source;
  const picture = (): string => (draft.type === 'chart' && draft.preview) || '';
  return writeBlocks(buildDocument([draft], { name: '', locale }).children, { locale, picture });
}
