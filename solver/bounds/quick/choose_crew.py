"""Chooses whom to use, by ranking mixes of people by how evenly they spread the slack."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solver.bounds.capacity import Ints
from solver.bounds.quick.conditions import Cover
from solver.bounds.quick.integer_system import System, UndecidedError
from solver.bounds.quick.mixes import Mixes

# Caps on effort, in cells of the conditions' table, for one step and for one climb.
STEP_CELLS = 1_000_000
CLIMB_CELLS = 10_000_000

Rank = tuple[int, int]  # the shortfall, which is 0 for a mix that passes, and then the strain


class MixSearch:
    """A local search for the mixes that pass the conditions with the most even slack.

    Inside it, a mix is extended with one more count for each kind: its people who are released.
    """

    def __init__(self, mixes: Mixes) -> None:
        self.mixes = mixes
        posts, conditions = mixes.posts, mixes.conditions
        kinds = np.array([post.kind for post in posts], np.int64)
        self.home = np.flatnonzero(np.diff(kinds, prepend=-1))  # each kind's first post
        self.released = len(posts) + np.arange(len(self.home))
        self.may_go = np.array([not post.person.indispensable for post in posts], bool)
        groups = [None, *sorted(mixes.problem.night_groups)]
        self.kind = np.concatenate((kinds, np.arange(len(self.home))))
        pools = [groups.index(post.night_group) for post in posts]
        # A pool is where people are: in no crew (0), in each night crew, or released (the last).
        self.pool = np.array(pools + [len(groups)] * len(self.home), np.int64)
        self.post_at = np.full((len(self.home), len(groups) + 1), -1)  # by kind and pool
        self.post_at[self.kind, self.pool] = np.arange(len(self.kind))
        self.post_at[~self.may_go[self.home], -1] = -1

        system = System.of(conditions, list(range(len(posts))), mixes.most)
        self.gives = np.pad(system.gives.T, ((0, len(self.home)), (0, 0)))
        self.needs = system.needs
        sizes = np.array([len(condition.needs) for condition in conditions], np.int64)
        self.first_rows = np.cumsum(sizes) - sizes
        self.is_cover = np.array([isinstance(c, Cover) for c in conditions], bool)
        self.cells = max(1, len(self.needs))

    def closest(self, size: int) -> Ints:
        """The most promising mix of this size that a quick search finds. It may not pass."""
        return self._climb(self._start(size))[: len(self.mixes.posts)]

    def passes(self, mix: Ints) -> bool:
        return self._rank(self._extended(mix))[0] == 0

    def passing(self, size: int, closest: Ints) -> Iterator[Ints]:
        """Yield every mix that passes: outwards from the closest, then those beyond its reach."""
        seen: set[tuple[int, ...]] = set()
        if self.passes(closest):
            yield from self._spread_from(self._extended(closest), seen)
        with suppress(UndecidedError):
            for mix in map(self._extended, self.mixes.passing(size)):
                if tuple(mix.tolist()) not in seen:
                    yield from self._spread_from(self._climb(mix), seen)
                    yield from self._spread_from(mix, seen)

    def _spread_from(self, mix: Ints, seen: set[tuple[int, ...]]) -> Iterator[Ints]:
        """Yield the unseen passing mixes that exchanges lead to from this one, the best first."""
        queue = [(self._rank(mix), tuple(mix.tolist()))]
        while queue:
            _, counts = heapq.heappop(queue)
            if counts in seen:
                continue
            seen.add(counts)
            mix = np.array(counts, np.int64)
            yield mix[: len(self.mixes.posts)]
            sources, targets = self._exchanges(mix)
            for i, rank in enumerate(self._ranks(mix, sources, targets)):
                if rank[0] == 0:
                    other = _moved(mix, sources[i], targets[i])
                    heapq.heappush(queue, (rank, tuple(other.tolist())))

    def _start(self, size: int) -> Ints:
        """A first mix of this size, made by adding or releasing one person at a time."""
        mixes = self.mixes
        smallest = mixes.smallest if size < mixes.listed else None
        if smallest is not None and smallest.counts is not None:
            mix = self._extended(smallest.counts)
        else:
            mix = self._with_everyone()
        used = int(mix[: len(mixes.posts)].sum())
        for _ in range(size - used):
            mix = self._best_move(mix, self.released, self.home)
        for _ in range(used - size):
            # Night crews are broken up last. On a tie, the kind listed last goes first.
            posts = np.flatnonzero(self.may_go & (mix[: len(mixes.posts)] > 0))
            if (outside := posts[self.pool[posts] == 0]).size:
                posts = outside
            mix = self._best_move(mix, posts[::-1], self.released[self.kind[posts[::-1]]])
        return mix

    def _with_everyone(self) -> Ints:
        """A mix of everyone listed. The night crews with the fewest candidates are filled first."""
        mix = np.zeros_like(self.kind)
        mix[self.home] = self.mixes.most[self.home]
        crews = [posts[posts >= 0] for posts in self.post_at.T[1:-1]]
        for posts in sorted(crews, key=lambda posts: self.mixes.most[posts].sum()):
            joining = posts[posts != self.home[self.kind[posts]]]
            staying = [post for post in posts if not self.mixes.posts[post].people[0].leaves]
            for _ in range(self.mixes.rules.night_crew - mix[staying].sum()):
                joined = self._best_move(mix, self.home[self.kind[joining]], joining)
                # Those who leave count towards a crew, so a relief joins only if that helps.
                due = mix[posts].sum() < self.mixes.rules.night_crew
                mix = joined if due or self._rank(joined) < self._rank(mix) else mix
        return mix

    def _best_move(self, mix: Ints, sources: Ints, targets: Ints) -> Ints:
        """The mix after the best move of one person from one of the `sources` to its target."""
        sources, targets = sources[mix[sources] > 0, None], targets[mix[sources] > 0, None]
        if not len(sources):
            return mix
        ranks = self._ranks(mix, sources, targets)
        best = ranks.index(min(ranks))
        return _moved(mix, sources[best], targets[best])

    def _climb(self, mix: Ints) -> Ints:
        """Make the best exchange again and again, until none helps or the effort is spent."""
        rank, effort = self._rank(mix), 0
        while effort < CLIMB_CELLS:
            sources, targets = self._exchanges(mix)
            ranks = self._ranks(mix, sources, targets)
            if min(ranks, default=rank) >= rank:
                break
            best = ranks.index(rank := min(ranks))
            mix = _moved(mix, sources[best], targets[best])
            effort += len(ranks) * self.cells
        return mix

    def _exchanges(self, mix: Ints) -> tuple[Ints, Ints]:
        """Each way for two people of different kinds to trade places: posts left, posts taken."""
        filled = np.flatnonzero(mix)
        sources = filled[np.stack(np.triu_indices(len(filled), 1), axis=1)]
        kinds, pools = self.kind[sources], self.pool[sources]
        targets = self.post_at[kinds, pools[:, ::-1]]
        differ = (kinds[:, 0] != kinds[:, 1]) & (pools[:, 0] != pools[:, 1])
        valid = np.flatnonzero(differ & (targets >= 0).all(axis=1))
        valid = valid[:: 1 + len(valid) * self.cells // STEP_CELLS]
        return sources[valid], targets[valid]

    def _extended(self, mix: Ints) -> Ints:
        released = self.mixes.most[self.home]
        np.subtract.at(released, self.kind[: len(mix)], mix)
        return np.concatenate((mix, released))

    def _rank(self, mix: Ints) -> Rank:
        nobody = np.zeros((1, 0), np.int64)
        return self._ranks(mix, nobody, nobody)[0]

    def _ranks(self, mix: Ints, sources: Ints, targets: Ints) -> list[Rank]:
        """The rank of the mix after each of these moves."""
        filled = np.flatnonzero(mix)
        change = self.gives[targets].sum(axis=1) - self.gives[sources].sum(axis=1)
        given = mix[filled] @ self.gives[filled] + change
        if not len(self.needs):
            return [(0, 0)] * len(given)
        lacking = np.maximum.reduceat(np.maximum(self.needs - given, 0), self.first_rows, axis=1)
        per_mille = np.clip(1000 * self.needs // np.maximum(given, 1), 0, 2000)
        loads = np.maximum.reduceat(per_mille, self.first_rows, axis=1)[:, self.is_cover]
        # The fourth power makes the most loaded teams count most.
        strain = (loads**4).sum(axis=1)
        return list(zip(lacking.sum(axis=1).tolist(), strain.tolist(), strict=True))


def _moved(mix: Ints, sources: Ints, targets: Ints) -> Ints:
    after = mix.copy()
    after[sources] -= 1
    after[targets] += 1
    return after
