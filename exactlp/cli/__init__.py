"""The `exactlp` command: arguments in, text and exit codes out.

Each command is a module with `configure(parser)` and `run(arguments) -> int`. A typical one:

    def configure(parser):
        parser.add_argument("model", metavar="MODEL")
        options.add_time_limit(parser)
        options.add_reader(parser)

    def run(arguments):
        with working(arguments) as control:
            problem = files.read_model(arguments.model, options.reading(arguments), control)
            ...
            output.say_json(record) if arguments.json else output.say(text)
        return exits.OK

`main` turns errors, warnings, limits and Ctrl-C into messages and exit codes.
"""

from exactlp.cli.main import main

__all__ = ["main"]
