"""What an instructor sets, for homework or a quiz.

`choosing` turns the command line's names into exercises and tasks with their points. Those that
are not a lesson's come from `own_files`. `shown_inputs` lays out an exercise's inputs for a quiz, a
slide or the book.
"""
