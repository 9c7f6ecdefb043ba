"""Every fuzz target, on its seeds and on each input that once found a fault."""
import os
import sys

from harness import BUILD, SOURCE, Case, run

sys.path.append(str(SOURCE / "tests/fuzz"))
import seeds  # noqa: E402

REPLAY = BUILD / "tests/fuzz/fuzz-replay"
FINDS = SOURCE / "tests/fuzz/finds"


def replay(target, folder):
    """The verdict on each file of a folder, by name."""
    inputs = sorted(folder.iterdir())
    verdicts = run(REPLAY, *inputs, env=os.environ | {"FUZZ_TARGET": target}).stdout.split()
    return dict(zip((path.name for path in inputs), verdicts, strict=True))


class Fuzz(Case):
    def test_every_target_accepts_its_seeds(self):
        seeds.write(self.dir)
        targets = run(REPLAY).stdout.split()
        self.assertCountEqual(targets, [path.name for path in self.dir.iterdir() if path.is_dir()])
        for target in targets:
            with self.subTest(target):
                verdicts = replay(target, self.dir / target)
                self.assertEqual([name for name in verdicts if verdicts[name] != "accepted"], [])

    def test_no_old_fault_is_back(self):
        for folder in FINDS.iterdir():
            with self.subTest(folder.name):
                self.assertNotEqual(replay(folder.name, folder), {})
