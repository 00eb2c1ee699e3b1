package io.iuload.cli;

import static io.iuload.cli.Program.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iuload.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The archive as a user meets it: unpacked in an awkward place, and started through a link from somewhere else. */
class ArchiveIT {
    private static final String NOBODY = "setpriv --reuid=54321 --regid=54321 --clear-groups";

    @TempDir
    static Path directory;

    @BeforeAll
    static void unpack() throws Exception {
        Optional<File> archive = Stream.of(new File("target").getAbsoluteFile().listFiles())
                .filter(file -> file.getName().endsWith(".tar.gz"))
                .max(Comparator.comparingLong(File::lastModified));
        assumeTrue(archive.isPresent() || System.getenv("CI") != null, "-Dquick builds no archive");
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxrwxrwx"));
        assertEquals("", shell("""
                home=$'J\\xc3\\xb6rg s tools'
                mkdir "$home" bin && tar -xzf "%s" -C "$home" --strip-components=1 && ln -s "$home" home
                ln -s ../home/bin/iuload bin/iuload
                """.formatted(archive.orElseThrow())).err());
    }

    /** One is killed, and two more then start together, on the oldest and the newest Java that is installed. */
    @Test
    @Tag(Needs.LAB)
    void anOrdinaryUserRunsItTwiceAtOnceInASmallSharedMemoryAndNothingIsLeftThere() throws Exception {
        assumeTrue(
                shell("unshare --mount " + NOBODY + " true").exitCode() == 0 || System.getenv("CI") != null,
                "a /dev/shm of its own needs root");
        Files.writeString(directory.resolve("user.sh"), """
                cd "$(mktemp -d -p .)" || exit
                ../bin/iuload rnc --listen "aeron://127.0.0.1:%d" 2>killed.txt &
                while kill -0 $! && ! grep -q listening killed.txt; do sleep 0.1; done
                kill -KILL $! && wait
                echo "left $(ls /dev/shm | wc -l)"
                newest=$(grep -H ^JAVA_VERSION= /usr/lib/jvm/*/release | sort -t'"' -k2 -V | tail -1)
                run=(../bin/iuload run ../home/profiles/default.yaml --rate 200 --duration 500ms --idle backoff)
                "${run[@]}" --out ../first >/dev/null 2>../first.txt &
                JAVA_HOME=${newest%%/release*} "${run[@]}" --out ../second >/dev/null 2>../second.txt
                wait
                echo "left $(ls /dev/shm | wc -l)"
                ls -A
                """.formatted(Program.freePort()));
        Program user = shell("unshare --mount sh -c 'mount -t tmpfs -o size=64m shm /dev/shm && exec " + NOBODY
                + " env -i PATH=\"$PATH\" bash user.sh'");
        assertEquals("left 1\nleft 0\nkilled.txt\n", user.out(), user.err());
        for (String run : List.of("first", "second")) {
            String notes = Files.readString(directory.resolve(run + ".txt"));
            assertFalse(notes.toLowerCase(Locale.ROOT).contains("warn"), notes);
            assertEquals(100, number(Files.readString(directory.resolve(run + "/summary.json")), "flows.succeeded"));
        }
    }

    @Test
    void aMissingOrOldJavaGetsOneSentence() throws Exception {
        Path old = Files.createDirectories(directory.resolve("old/bin")).resolve("java");
        Files.writeString(old, "#!/bin/sh\necho 'java version \"1.8.0_452\"' >&2\n");
        assertEquals(
                "",
                shell("chmod +x old/bin/java && mkdir bare && cp $(command -v bash readlink) bare")
                        .err());
        Map<String, String> cases = Map.of(
                "JAVA_HOME= PATH=$PWD/bare", "on the PATH or in JAVA_HOME",
                "JAVA_HOME=gone", "but JAVA_HOME is gone, which has no bin/java",
                "JAVA_HOME=old", "but old/bin/java is version 1.8.0_452");
        for (Map.Entry<String, String> each : cases.entrySet()) {
            Program program = shell(each.getKey() + " bin/iuload run");
            assertEquals(
                    List.of(2, "iuload: needs Java 17 or later, " + each.getValue() + "\n"),
                    List.of(program.exitCode(), program.err()));
        }
    }

    @Test
    void theOptimisingCompilerIsLeftOnOnlyForAWarmUp() throws Exception {
        Path echo = Files.createDirectories(directory.resolve("echo/bin")).resolve("java");
        Files.writeString(echo, "#!/bin/sh\necho \"$@\"\n");
        Files.setPosixFilePermissions(echo, PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.writeString(directory.resolve("echo/release"), "JAVA_VERSION=\"21.0.1\"\n");
        Files.writeString(directory.resolve("warm.yaml"), "name: a\nwarm-up: 15s\n");
        Files.writeString(directory.resolve("wide.yaml"), "warm-up: 15s\r\n", StandardCharsets.UTF_16);
        Files.writeString(directory.resolve("cold.yaml"), "# warm-up: 15s\nflows:\n  warm-up: {}\n");
        for (String arguments :
                List.of("run --warm-up=9s", "run warm.yaml", "rnc --seed 1 wide.yaml", "run cold.yaml")) {
            String options = shell("JAVA_HOME=echo bin/iuload " + arguments).out();
            assertTrue(options.endsWith(arguments + "\n"), options);
            assertEquals(arguments.contains("cold"), options.contains("TieredStopAtLevel"), options);
        }
    }

    @Test
    void everyCommandHasAManualPageAndIsCompleted() throws Exception {
        Set<String> commands = new CommandLine(Main.class).getSubcommands().keySet();
        for (String command : commands) {
            String page = Files.readString(directory.resolve("home/share/man/man1/iuload-" + command + ".1"));
            assertTrue(page.contains(".SH \"OPTIONS\"") && page.contains(".SH \"EXAMPLE"), page);
        }
        Program completion = shell("""
                source home/share/bash-completion/completions/iuload
                offer() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*; _complete_iuload; echo "${COMPREPLY[@]}"; }
                offer iuload ''
                offer iuload run --pc
                """);
        List<String> offers = completion.out().lines().toList();
        assertTrue(List.of(offers.get(0).split(" ")).containsAll(commands), offers.get(0));
        assertEquals("--pcap", offers.get(1));
    }

    @Test
    void noLinkOfTheManualIsDead() throws IOException {
        assertEquals(
                List.of(),
                MarkdownPage.findDeadLinks(directory.resolve("home")),
                "add the file to src/dist/archive.xml, or name it without a link");
    }

    @Test
    void theFilesForALabAreAllThereAndOnlyTheScriptsAreExecutable() throws Exception {
        String list =
                "find lab deploy -type f -printf '%p ' \\( -perm -u+x -printf 'script\\n' -o -printf '\\n' \\) | sort";
        String inCheckout = shell("cd '" + Program.ROOT + "' && " + list).out();
        assertTrue(inCheckout.contains("lab/osmocom-core script"), inCheckout);
        assertEquals(inCheckout, shell("cd home && " + list).out());
    }

    private static Program shell(String script) throws IOException {
        return new Program(directory, "", List.of("bash", "-c", script));
    }
}
