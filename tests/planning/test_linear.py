import subprocess
import sys

PROGRAM = """
import highspy
from lineup_advisor.linear import Programme, minimise

earlier = highspy.Highs()
earlier.setOptionValue("output_flag", False)
earlier.setOptionValue("threads", 3)
earlier.minimize(earlier.addVariable(lb=1))

programme = Programme()
cheap, dear = programme.binary(), programme.binary()
programme.require([(cheap, 1), (dear, 1)], least=1)
values, proven = minimise(programme, {cheap: 2, dear: 5}, [], 60)
print(round(values[cheap]), round(values[dear]), proven)
"""


def test_the_solver_works_in_a_process_that_has_used_it_with_other_threads():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["1", "0", "True"]
