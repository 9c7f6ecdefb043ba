"""The checks on the ARM image can fail: the emulator's, the linker's and the stack's. And the core
suits a Cortex-M0+."""
import re
import sys

from arm import BOBSIM_ARM, FOLDER, IMAGE
from harness import SOURCE, Case, run

BOARD = SOURCE / "firmware/boards/sam7s"
GCC = ("arm-none-eabi-gcc", "-std=c11", f"-I{SOURCE}")


def store(address, value, instruction="str"):
    return f"ldr r0, ={address}; ldr r1, ={value}; {instruction} r1, [r0]; "


FILL_LATCH = store(0xFFFFFF60, 72 << 16) + "".join(store(0x130000 + 4 * n, n) for n in range(64))
WRITE_PAGE = store(0xFFFFFF64, 0x5A030001)


class Emulator(Case):
    def test_each_mistake_is_a_fault(self):
        from_ram = (store(0x200000, 0xE5801000) + store(0x200004, 0xE5921000) +  # str, then ldr
                    "ldr r0, =0xFFFFFF64; ldr r1, =0x5A030001; ldr r2, =0x104000; mov pc, #1 << 21")
        for code, words in [
            ("ldr r0, =0x200002; ldr r1, [r0]", "unaligned access of 4 bytes at 0x200002"),
            (store(0x200001, 0, "strh"), "unaligned access of 2 bytes"),
            (store(0xFFFFFC14, 0), "unknown register: a write of 4 bytes at 0xFFFFFC14"),
            (store(0xFFFA0000, 0), "no memory or register at 0xFFFA0000"),
            (store(0xFFFE0000, 1), "peripheral 5 was used without its clock"),
            (store(0x130000, 0, "strb"), "a store of 1 bytes went to the flash's latch"),
            (WRITE_PAGE, "part-filled latch"),
            (FILL_LATCH + WRITE_PAGE, "ran from flash while it was being programmed"),
            (FILL_LATCH + from_ram, "flash was used at 0x104000 while it was being programmed"),
            (store(0xFFFFFD44, 0x2000), "the watchdog went unfed"),
            ("clz r0, r0", "Invalid instruction"),
        ]:
            with self.subTest(words):
                (self.dir / "bad.s").write_text(f".global _start; _start: {code}; b 1f; 1: b 1b\n")
                run(*GCC, "-march=armv5t", "-nostdlib", "-Wl,-N,-Ttext=0x104000", "bad.s", "-o",
                    "bad.elf", cwd=self.dir)
                done = run(BOBSIM_ARM, "--image", "bad.elf", "--play", "/dev/null", status=1,
                           cwd=self.dir)
                self.assertIn(words, done.stderr)

    def test_a_file_that_is_no_image_is_refused(self):
        (self.dir / "short.elf").write_bytes(IMAGE.read_bytes()[:9000])
        self.assertIn("short.elf: it is not a whole ARM executable",
                      run(BOBSIM_ARM, "--image", self.dir / "short.elf", "--play", "/dev/null",
                          status=1).stderr)


class Link(Case):
    def link(self, code, ram, stack, status):
        (self.dir / "a.s").write_text(f".global start, worst_stack; worst_stack = {stack}; .text; "
                                      f"start: .space {code}; .bss; .space {ram}\n")
        return run(*GCC, "-nostdlib", "-T", BOARD / "image.ld", "a.s", status=status,
                   cwd=self.dir).stderr

    def test_it_fails_when_code_or_ram_with_the_stack_is_over(self):
        self.link(175 * 1024, 63 * 1024, 1024, status=0)
        self.assertIn("region `CODE' overflowed", self.link(175 * 1024 + 4, 8, 8, status=1))
        self.assertIn("region `RAM' overflowed", self.link(8, 63 * 1024, 1028, status=1))

    def test_the_image_starts_above_the_bootloader_and_leaves_the_store(self):
        symbols = run("arm-none-eabi-nm", IMAGE).stdout
        self.assertIn("00104000 T start\n", symbols)
        self.assertRegex(symbols, f"00{0x140000 - 63488 - 3072:x} . internal_store\n")
        self.assertRegex(symbols, r"0020.... t command_from_ram")


class Stack(Case):
    def analyse(self, source, status=0):
        (self.dir / "a.c").write_text(source)
        run(*GCC, "-O1", "-fno-inline", "-fcallgraph-info=su", "-fdump-ipa-cgraph=a.cgraph",
            "-fdump-tree-optimized=a.tree", "-c", "a.c", cwd=self.dir)
        return run(sys.executable, BOARD / "stack.py", "a.ld", "main", "a.o", status=status,
                   cwd=self.dir).stderr

    def test_it_follows_pointers_by_their_type(self):
        self.analyse("""
            static void deep(int n) { volatile char room[1000]; room[n] = 0; }
            static void deeper(char *p) { volatile char room[3000]; room[*p] = 0; }
            void (*volatile by_number)(int) = deep;
            void (*volatile by_pointer)(char *) = deeper;
            void unused(char *p) { by_pointer(p); }
            int main(void) { volatile char room[200]; room[0] = 0; by_number(1); return room[0]; }
        """)
        worst = int(re.match(r"worst_stack = (\d+)", (self.dir / "a.ld").read_text())[1])
        self.assertIn(worst, range(1200, 1240))

    def test_what_has_no_bound_is_refused(self):
        self.assertIn("Recursion", self.analyse(
            "volatile int n; int main(void) { return n ? main() * n + main() : 0; }", status=1))
        self.assertIn("no fixed size", self.analyse(
            "int n; int main(void) { volatile char a[n]; a[0] = 1; return a[0]; }", status=1))


class CortexM0Plus(Case):
    def test_the_core_compiles_without_warnings_or_state_of_its_own(self):
        sources = [path for layer in ("loader", "firmware")
                   for path in (SOURCE / layer).glob("*/*.c") if path.parent.name != "host"]
        self.assertGreater(len(sources), 50)
        run(*GCC, "-mcpu=cortex-m0plus", "-mthumb", "-Os", "-Wall", "-Wextra", "-Wpedantic",
            "-Wconversion", "-Wno-sign-conversion", "-Wcast-align", "-Werror",
            '-DCONSCRIPTOR_VERSION="0"', "-r", "-nostdlib", *sources, "-o", "core.o", cwd=self.dir)
        needs = run("arm-none-eabi-nm", "-uj", "core.o", cwd=self.dir).stdout.split()
        self.assertEqual([name for name in needs if not re.match(
            r"mem|str|__gnu_thumb1_|__(clz|ctz|popcount)|__aeabi_u?[il](div|mul|l|a)", name)], [])
        self.assertEqual(self.sizes(self.dir / "core.o")[1:], [0, 0])

    def sizes(self, path):
        return [int(word) for word in run("arm-none-eabi-size", path).stdout.split()[6:9]]

    def test_the_reader_and_the_renderer_stay_small(self):
        code, data, bss = self.sizes(FOLDER / "overlay.elf")
        self.assertTrue(4096 < code < 16384 and data == bss == 0, (code, data, bss))
