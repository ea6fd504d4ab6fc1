import type { World } from '../world.ts';
import { Service } from './service.ts';

/** What the three forges have in common, in GitHub's words: pull requests over bare repositories, merged by real git. */
export abstract class Hosting extends Service {
  pulls = [];
  issues = [];
  checks = [];
  releases = [];
  methods = ['merge', 'squash', 'rebase'];
  project = 'acme/shop';
  hosted: string[] = [];
  protected readonly world: World;
  private readonly domain: string;

  constructor(world: World, domain: string) {
    super();
    this.world = world;
    this.domain = domain;
    world.git(world.root, 'config', '--global', `url.${world.path('hosted')}/.insteadOf`, `git@${domain}:`);
  }

  /** Makes `project` a hosted copy of the repository, and its remote if one is named. */
  host(main: string, project: string, remote?: string) {
    const bare = this.bare(project);
    this.hosted.push(project);
    this.world.git(this.world.root, 'clone', '--bare', '--single-branch', main, bare);
    if (remote) this.world.git(main, 'remote', 'add', '-f', remote, `git@${this.domain}:${project}.git`);
    return bare;
  }

  addPull(fields) {
    const number = fields.number ?? this.pulls.length + 1;
    const defaults = {
      title: `Pull ${number}`,
      body: '',
      state: 'OPEN',
      isDraft: false,
      baseRefName: 'main',
      project: this.project,
      updatedAt: '2020-01-01T00:00:00Z',
    };
    const author = { __typename: 'User', login: 'Contributor_1' };
    this.pulls.unshift({
      ...defaults,
      author,
      number,
      id: `PR_${number}`,
      url: `https://${this.domain}/${this.project}/pull/${number}`,
      ...fields,
    });
    return this.pulls[0];
  }

  addIssue(fields) {
    const number = this.issues.length + 1;
    this.issues.push({
      number,
      body: '',
      state: 'OPEN',
      labels: [],
      url: `https://${this.domain}/${this.project}/issues/${number}`,
      ...fields,
    });
    return this.issues.at(-1);
  }

  pull(number) {
    return this.pulls.find((each) => each.number === Number(number));
  }

  /** As the forge does it: into the base that it has now, and without a thought for its children. */
  merge(pull, method: string) {
    const [head, base] = [this.headOf(pull), this.git('rev-parse', pull.baseRefName)];
    if (pull.project !== this.project) this.git('fetch', this.bare(pull.project), pull.headRefName);
    const parents = method === 'merge' ? ['-p', base, '-p', head] : ['-p', base];
    const commit = this.git(
      'commit-tree',
      ...parents,
      '-m',
      pull.title,
      this.git('merge-tree', '--write-tree', base, head),
    );
    this.git('update-ref', `refs/heads/${pull.baseRefName}`, commit);
    return Object.assign(pull, { state: 'MERGED', headRefOid: head, method, mergeCommit: { oid: commit } });
  }

  protected headOf(pull) {
    return pull.headRefOid ?? this.world.head(this.bare(pull.project), pull.headRefName);
  }

  protected hasBranch(name: string) {
    return this.git('branch', '--list', name) !== '';
  }

  protected standing(pull) {
    const [base, head] = [pull.baseRefName, this.headOf(pull)];
    const counts = this.git('diff', '--shortstat', `${base}...${head}`);
    const [additions, deletions] = [/(\d+) ins/, /(\d+) del/].map((pattern) =>
      Number(pattern.exec(counts)?.[1] ?? 0),
    );
    try {
      this.git('merge-tree', '--write-tree', base, head);
      return { additions, deletions, conflicts: false };
    } catch {
      return { additions, deletions, conflicts: true };
    }
  }

  private bare(project: string) {
    return this.world.path('hosted', `${project}.git`);
  }

  private git(...args: string[]) {
    return this.world.git(this.bare(this.project), ...args);
  }
}
