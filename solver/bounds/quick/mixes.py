"""One shift's conditions, and the mixes of people that pass them.

A mix is an array that holds the number of people in each post.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solver.bounds.capacity import Ints
from solver.bounds.quick.bit_masks import as_mask, in_mask, merged
from solver.bounds.quick.conditions import (
    Condition,
    Cover,
    find_conditions,
    find_posts,
    has_individuals,
)
from solver.bounds.quick.integer_system import Smallest, System
from solver.bounds.quick.obstacles import find_obstacles
from solver.problem import Problem
from solver.settings import RuleSettings


class Mixes:
    """One shift's posts, and the conditions that the mix of any legal roster passes.

    Work is counted in `parts` of a slot. With `UNROUNDED`, they hold for any times of relief.
    """

    def __init__(self, problem: Problem, rules: RuleSettings, parts: int = 1) -> None:
        self.problem, self.rules, self.parts = problem, rules, parts
        self.listed = len(problem.controllers)
        self.indispensable = sum(person.indispensable for person in problem.controllers)
        self.posts = find_posts(problem, rules)
        self.obstacles = find_obstacles(problem, rules, self.posts)
        self.conditions = find_conditions(problem, rules, self.posts, parts)
        self.covers = [c for c in self.conditions if isinstance(c, Cover)]
        self.most = np.array([len(post.people) for post in self.posts], np.int64)

    @cached_property
    def _all_conditions(self) -> list[Condition]:
        """The conditions, and also that nobody fills two posts and the indispensable fill one."""
        kinds: dict[int, list[int]] = {}
        for i, post in enumerate(self.posts):
            kinds.setdefault(post.kind, []).append(i)
        found = self.conditions.copy()
        for posts in kinds.values():
            signs = np.array([-1, 1] if self.posts[posts[0]].person.indispensable else [-1])
            gives = np.outer(signs, np.ones(len(posts), np.int64))
            found.append(Condition(posts, gives, signs * self.most[posts[0]]))
        return found

    @cached_property
    def _groups(self) -> list[tuple[list[int], System]]:
        """The sets of posts that share no condition, each with a system that is solved apart."""
        teams = merged(as_mask(c.posts) for c in self._all_conditions)
        groups = [in_mask(team, range(len(self.posts))) for team in teams]
        brief = has_individuals(self.problem)
        return [(own, System.of(self._all_conditions, own, self.most, brief)) for own in groups]

    @cached_property
    def smallest(self) -> Smallest | None:
        """The smallest mix that passes, or None if no mix of any size does."""
        people, mix, complete = 0, np.zeros_like(self.most), True
        for posts, system in self._groups:
            if (found := system.smallest()) is None:
                return None
            people += found.people
            if found.counts is None:
                complete = False
            else:
                mix[posts] = found.counts
        return Smallest(people, mix if complete else None)

    def passing(self, size: int) -> Iterator[Ints]:
        """Yield every mix of exactly `size` people that passes. May raise UndecidedError."""
        if size < self.listed and (self.smallest is None or size < self.smallest.people):
            return
        for posts, system in self._groups:
            own = int(sum({self.posts[i].kind: self.most[i] for i in posts}.values()))
            if next(system.solutions(size - (self.listed - own), own), None) is None:
                return
        order = [post for posts, _ in self._groups for post in posts]
        for counts in System.of(self._all_conditions, order, self.most).solutions(size, size):
            yield counts[np.argsort(order)]
