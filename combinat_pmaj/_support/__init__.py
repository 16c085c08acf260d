"""Small helpers that the rest of the package shares.

Checking input:

- ``checks.py``: checks on single arguments, and the wording of values in messages.
- ``containers.py``: checked lists from the collections that users pass.

Keeping a request within bounds:

- ``limits.py``: the limits that a user can set, and the memory that the system has left.
- ``costs.py``: estimates of work and memory, to hold against those limits.
- ``watch.py``: checks the memory during a long loop, and draws its progress bar.
- ``deadline.py``: stops another library's code after some seconds.

Results:

- ``fraction.py``: a fraction that also works with Sage's numbers.
- ``moments.py``: moments, from counts or from the means of powers.
- ``pickling.py``: pickles that name only the public interface.

Speed:

- ``memo.py``: a dict that computes its missing values.
- ``collector.py``: pauses the garbage collector.
"""
