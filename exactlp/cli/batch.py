"""What `solve` and `verify` share: one model in this process, or a batch of them in workers."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from exactlp.cli import exits, files, options, output, progress, reports
from exactlp.model.errors import ExactLPError, InputError, LimitReached
from exactlp.model.files import content_suffix, write_whole
from exactlp.model.wording import bounds_text
from exactlp.parallel import supervisor
from exactlp.parallel.batches import Batch
from exactlp.parallel.failures import as_error, out_of_time
from exactlp.parallel.files import Shipped, output_paths
from exactlp.parallel.jobs import Finished, Job, Task, Watched, saved


class Answer(NamedTuple):
    """A model's outcome, as text that is ready to print."""

    code: int
    status: str
    text: str
    cause: str = ""
    """What goes to standard error."""
    solution: str | None = None
    """The content of its solution file."""


View: TypeAlias = Callable[[Finished, str], Answer]
"""Shows an answer or an error in a form: "json", "page" for a model on its own, or "line"."""


def settings(arguments: Namespace) -> dict[str, Any]:
    """The fields of a job that the shared options set."""
    limits = {key: getattr(arguments, key, None) for key in ("gap", "time_limit", "memory_limit")}
    return {"reading": options.reading(arguments), **limits}


def failed(finished: Finished, form: str, record: dict[str, Any]) -> Answer:
    """The answer for a model with an error. `record` has the command's other keys of `--json`."""
    assert finished.error is not None
    status, bounds = finished.status, finished.bounds
    code, cause = exits.describe(finished.error)
    if form == "json":
        text = output.json_line(record | output.bounds_keys(bounds) | {"reason": cause})
    elif form == "line":
        proven = f", {bounds_text(bounds)}, checked" if bounds else ""
        text = reports.line(finished.model, status + proven)
    else:
        text = reports.page(finished.model, status, bounds, finished.seconds) if bounds else ""
    return Answer(code, status, text, cause)


def run(
    arguments: Namespace,
    job: Job,
    view: View,
    models: list[str],
    companion: str | None,
    solution: str | None = None,
) -> int:
    """Answer for every model, and give the exit code. The companion is a claim or a basis."""
    inputs, certificate = [*models, companion], arguments.certificate
    if inputs.count("-") > 1:
        raise InputError("standard input can be read only once")
    if arguments.skip_proven and certificate is None:
        raise InputError("--skip-proven needs --certificate, to know where the proofs are")
    certificates = output_paths(certificate, models, ".json")
    solutions = output_paths(solution, models, ".sol")
    files.check_outputs([*certificates, *solutions], inputs)
    # `--certificate *.mps`, with the name forgotten, would destroy the first model.
    for path, others in ((certificate, (".sol", ".bas")), (solution, ())):
        if path and content_suffix(path) in (".mps", ".lp", ".vipr", *others):
            raise InputError("that ending is another format's; see exactlp convert", path)
    if certificate == solution == "-":
        raise InputError("the certificate and the solution cannot both go to standard output")

    is_batch = len(models) > 1 or arguments.scheduler is not None
    shared: str | Shipped | None = companion
    if is_batch and companion is not None:
        with supervisor.enforced(job.time_limit):
            shared = Shipped.load(companion, job.limits)
    tasks = [Task(k, name, files.model_source(name), shared) for k, name in enumerate(models)]
    form = "json" if arguments.json else "page" if len(models) == 1 else "line"
    show = partial(_shown, view, form)
    batch = Batch(job, tasks, certificates, arguments.skip_proven, show, output.warn)
    printer = _Printer(batch, form, solutions, "-" in (certificate, solution))
    return printer.run_many(arguments) if is_batch else printer.run_one()


def _shown(view: View, form: str, finished: Finished) -> tuple[int, Answer]:
    answer = view(replace(finished, answer=None) if finished.error else finished, form)
    if finished.answer and not answer.text:
        # The proof was not stored. A person can still use the answer; a script must be told.
        answer = answer._replace(text=view(replace(finished, error=None), form).text)
    if form == "page" and finished.certificate and not finished.resumed:
        answer = _noting(answer, "Certificate", finished.certificate)
    return finished.place, answer


def _noting(answer: Answer, label: str, path: str) -> Answer:
    page, gap, tables = answer.text.partition("\n\n")
    return answer._replace(text=f"{page}\n{reports.field(label, path)}{gap}{tables}")


class _Printer(NamedTuple):
    """Where the answers of one command line go."""

    batch: Batch
    form: str
    solutions: list[str | None]
    is_piped: bool
    """Whether a file takes standard output, so that the answers go to standard error."""

    def run_one(self) -> int:
        batch, last_words = self.batch, ""
        job, task, path = batch.job, batch.tasks[0], batch.certificates[0]
        if job.time_limit is not None and not self.is_piped:
            last_words = batch.killed(task, out_of_time(job.time_limit), None)[1].text

        def keep(draft: bytes) -> None:
            supervisor.bequeath(partial(self._killed, draft))

        with supervisor.enforced(job.time_limit, last_words), progress.shown():
            control = Watched(job, progress.report, keep, supervisor.extend)
            caught = LimitReached if exits.debugging() else Exception
            finished = job.attempt(batch.resumed(task), control, output.warn, caught)
            if path or finished.bounds or not control.remaining:
                control.wind_up()
            progress.report("writing the answer")
            try:
                shown = batch.show(saved(finished, path, output.warn))
            except (LimitReached, MemoryError) as error:
                shown = batch.killed(task, as_error(error), None)
            return self._print(*shown).code

    def _killed(self, draft: bytes, error: ExactLPError) -> int:
        """In the supervisor, once the work is dead."""
        return self._print(*self.batch.killed(self.batch.tasks[0], error, draft)).code

    def run_many(self, arguments: Namespace) -> int:
        count, statuses, codes = len(self.batch.tasks), Counter[str](), set()
        loading = partial(supervisor.enforced, self.batch.job.time_limit)
        progress.report(f"0 of {count} models done")
        answers = self.batch.run(*options.workers(arguments), loading)
        with progress.shown(), closing(answers):
            for place, shown in answers:
                answer = self._print(place, shown)
                statuses[answer.status] += 1
                progress.report(f"{statuses.total()} of {count} models done")
                codes.add(answer.code)
        if self.form == "line":
            tally = ", ".join(f"{n} {status}" for status, n in sorted(statuses.items()))
            output.note(f"{count} models: {tally.replace('_', ' ')}")
        return exits.worst(codes)

    def _print(self, place: int, answer: Answer) -> Answer:
        """Store a model's solution first, so that a line vouches for all its files."""
        task, path = self.batch.tasks[place], self.solutions[place]
        try:
            if path is not None and answer.solution is not None:
                write_whole(path, answer.solution)
                answer = _noting(answer, "Solution", path) if self.form == "page" else answer
        except (ExactLPError, OSError) as error:
            failure = self.batch.killed(task, as_error(error), None)[1]
            answer = failure._replace(text=failure.text or answer.text)
        if answer.cause:
            named = len(self.batch.tasks) == 1 or answer.cause.startswith(task.name)
            output.complain(answer.cause if named else f"{task.name}: {answer.cause}")
        if answer.text:
            (output.note if self.is_piped else output.say)(answer.text)
        return answer
