"""bobsim's bootloader, against lrzsz's sx and against a sender that makes mistakes."""
import binascii
import random
import subprocess

from client import Client
from harness import Case

ACK, NAK, CAN, EOT = b"\x06", b"\x15", b"\x18", b"\x04"
FIRMWARE = random.Random(1).randbytes(301 * 128)  # enough for the block numbers to wrap


def packet(number, data=bytes(128)):
    return (bytes([1, number % 256, 255 - number % 256]) + data +
            binascii.crc_hqx(data, 0).to_bytes(2, "big"))


class Bootloader(Case):
    def stored(self):
        return (self.dir / "module/state/firmware.bin").read_bytes()

    def start_transfer(self, client):
        client.ask(b"\x1b[3210;1|", b"boot loader")
        client.ask(b"S104000,#" * 3, b"C")

    def test_sx_upgrades_it_by_either_port(self):
        module = self.module()
        for port, entry, query, reply, firmware in [
                (module.main, b"\x1b[3210;1|", b"\x1b[1}", b"v4", FIRMWARE),
                (module.debug, b"reset d\r", b"\r", b"bob4>", FIRMWARE[128:][::-1])]:
            (self.dir / "firmware.enc").write_bytes(firmware)
            with Client(port) as client:
                client.ask(entry, b"boot loader")
                client.read_until(b">")
                client.send(b"S104000,#")
                subprocess.run(["sx", "-q", "firmware.enc"], stdin=client.fd, stdout=client.fd,
                               stderr=subprocess.DEVNULL, cwd=self.dir, check=True, timeout=120)
                self.assertTrue(self.stored().startswith(firmware))
                client.ask(b"g#" + query, reply)

    def test_damaged_and_repeated_packets_are_survived(self):
        blocks = [FIRMWARE[at:at + 128] for at in range(0, 384, 128)]
        with Client(self.module().main) as client:
            self.start_transfer(client)
            client.ask(packet(1, blocks[0]), ACK)
            second = packet(2, blocks[1])
            for damaged in second[:70] + second[71:], second[:-1] + b"?", EOT + second[1:]:
                self.assertEqual(client.ask(damaged, NAK), NAK)
            for sound in second, second, packet(3, blocks[2]), EOT:
                client.ask(sound, ACK)
        self.assertEqual(self.stored()[:512], FIRMWARE[:384] + b"\xff" * 128)

    def test_after_an_unfinished_upgrade_it_stays_there_until_it_is_repaired(self):
        module = self.module("--cut-after", 3)
        with Client(module.main) as client:
            self.start_transfer(client)
            for number in 1, 2, 3:
                client.ask(packet(number), ACK)
            client.send(packet(4))
            self.assertEqual(module.process.wait(60), 3)
        module = self.module("--pace")
        with Client(module.main, 115200) as client:
            self.assertIn(b"boot loader", client.ask(b"\x1b[1}V#", b">"))
            self.assertIn(b"boot loader", client.ask(b"g#", b">"))
            client.ask(b"S104000,#", b"C")
            client.ask(packet(1), ACK)
            client.ask(b"V#", b">")  # a new host, after that one has died
            client.ask(b"S104000,#", b"C")
            for data in packet(1), EOT:
                client.ask(data, ACK)
        module.stop()
        self.assertIn(b"v4", self.play(b"\x1b[1}")[1])

    def test_a_skipped_block_or_too_long_a_file_cancels(self):
        start = b"\x1b[3210;1|" + bytes(200) + b"S104000,#"
        self.assertTrue(self.play(start + packet(1) + packet(3))[1].endswith(ACK + CAN + CAN))
        replies = self.play(start + b"".join(map(packet, range(1, 1410))))[1]
        self.assertTrue(replies.endswith(b"C" + ACK * 1408 + CAN + CAN))
