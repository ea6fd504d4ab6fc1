import { commentPlace, commentsText, placeInWords } from '../../format/review-comments.ts';
import { count } from '../../format/words.ts';
import { changeComments } from '../../storage/review-comments.ts';
import { keyOf } from '../../store/action-keys.ts';
import { topDialogOf } from '../../store/dialogs.ts';
import { say } from '../../store/messages.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { rangeOf } from '../../store/selectors/diff-view.ts';
import type { AppState } from '../../store/state.ts';
import { rearrangeDiff } from '../changes/open-diff.ts';
import { inDiff } from '../changes/review.ts';
import type { Action } from '../machinery/action.ts';
import { confirm } from '../machinery/confirm.ts';
import { compose } from '../screen/composer.ts';
import { copyText } from '../screen/copy.ts';
import { sendText } from './steer.ts';

const needsComments = (state: AppState): string | undefined =>
  topDialogOf(state, 'diff')?.comments.length
    ? undefined
    : `There are no comments. ${keyOf('diff-comment')} writes one`;

export const commentActions: Action[] = [
  inDiff(
    {
      id: 'diff-comment',
      title: 'Comment on the line or range, or edit the comment; an empty one is dropped',
      keys: ['i'],
      hint: 'comment',
    },
    async ({ dialog, rows, cursor }) => {
      const [first, last] = rangeOf(rows, cursor, dialog);
      const old = rows[cursor]?.comment;
      const place = old ?? commentPlace(rows.slice(first, last + 1));
      if (!place) return say('info', 'Go to a line of code first');
      const { text, isConfirmed } = await compose(
        { title: `Comment on ${placeInWords(place)}`, hasSubject: false },
        old?.text ?? '',
      );
      if (!isConfirmed) return;
      const comments = await changeComments(
        dialog.worktree.adminDir,
        old ? [old] : [],
        text.trim() ? [{ ...place, text: text.trim() }] : [],
      );
      rearrangeDiff(dialog, { comments });
    },
  ),
  inDiff(
    {
      id: 'diff-send-comments',
      title: "Send the comments to the worktree's agent",
      keys: ['S'],
      hint: 'send',
      whyDisabled: needsComments,
    },
    async ({ dialog }, context) => {
      await sendText(context, currentWorkspace(), dialog.worktree, commentsText(dialog.comments));
      rearrangeDiff(dialog, { comments: await changeComments(dialog.worktree.adminDir, dialog.comments) });
    },
  ),
  inDiff(
    { id: 'diff-copy-comments', title: 'Copy the comments', keys: ['y'], whyDisabled: needsComments },
    ({ dialog }, context) =>
      copyText(context, commentsText(dialog.comments), count(dialog.comments.length, 'comment')),
  ),
  inDiff(
    { id: 'diff-drop-comments', title: 'Drop all the comments', keys: ['X'], whyDisabled: needsComments },
    async ({ dialog }) => {
      if (
        await confirm(
          `Drop ${count(dialog.comments.length, 'comment')}?`,
          [...dialog.comments.map(placeInWords), '', 'Undo cannot bring them back.'],
          'Drop them',
          true,
        )
      )
        rearrangeDiff(dialog, { comments: await changeComments(dialog.worktree.adminDir, dialog.comments) });
    },
  ),
];
