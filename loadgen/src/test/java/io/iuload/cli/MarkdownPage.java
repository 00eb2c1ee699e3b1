package io.iuload.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The links, headings and code blocks of one page of the manual. It reads only the Markdown that the manual uses. */
final class MarkdownPage {
    private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^( *)```(\\w*)\\n(.*?)^\\1```$");
    private static final Pattern CODE_SPAN = Pattern.compile("`[^`]*`");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.+)$");
    private static final Pattern LINK_TARGET = Pattern.compile("]\\(([^)]*)\\)");
    private static final Pattern URL = Pattern.compile("[a-z]+:.*");

    /** A fenced block. The line is that of its opening fence, and the text is without the fence's indentation. */
    record CodeBlock(int line, String language, String text) {}

    private final Path file;
    private final String text;

    private MarkdownPage(Path file) throws IOException {
        this.file = file;
        text = Files.readString(file);
    }

    /** Reads the pages at the top of a checkout or an unpacked archive, and those in its {@code docs}. */
    static List<MarkdownPage> readManual(Path root) throws IOException {
        List<MarkdownPage> pages = new ArrayList<>();
        try (Stream<Path> files = Stream.concat(Files.list(root), Files.walk(root.resolve("docs")))) {
            for (Path file : files.filter(MarkdownPage::isMarkdown).sorted().toList()) {
                pages.add(new MarkdownPage(file));
            }
        }
        return pages;
    }

    /** Lists each link of the manual whose file is not under the root, or whose page has no such heading. */
    static List<String> findDeadLinks(Path root) throws IOException {
        Path realRoot = root.toRealPath();
        List<String> dead = new ArrayList<>();
        for (MarkdownPage page : readManual(realRoot)) {
            for (String link : page.localLinks()) {
                if (!page.resolves(link, realRoot)) {
                    dead.add(realRoot.relativize(page.file) + " -> " + link);
                }
            }
        }
        return dead;
    }

    String fileName() {
        return file.getFileName().toString();
    }

    List<CodeBlock> codeBlocks() {
        return CODE_BLOCK
                .matcher(text)
                .results()
                .map(block -> new CodeBlock(
                        (int) text.substring(0, block.end(1) + 1).lines().count(),
                        block.group(2),
                        block.group(3).indent(-block.group(1).length())))
                .toList();
    }

    private List<String> localLinks() {
        return LINK_TARGET
                .matcher(CODE_SPAN.matcher(prose()).replaceAll(""))
                .results()
                .map(link -> link.group(1))
                .filter(link -> !URL.matcher(link).matches())
                .toList();
    }

    private boolean resolves(String link, Path root) throws IOException {
        String[] pathAndAnchor = link.split("#", 2);
        Path target = pathAndAnchor[0].isEmpty()
                ? file
                : file.resolveSibling(pathAndAnchor[0]).normalize();
        if (!target.startsWith(root) || !Files.exists(target)) {
            return false;
        }
        return pathAndAnchor.length == 1
                || (isMarkdown(target) && new MarkdownPage(target).anchors().contains(pathAndAnchor[1]));
    }

    /** Makes anchors as GitHub does: lower case, no punctuation, hyphens for spaces, and a number after a repeat. */
    private Set<String> anchors() {
        Set<String> anchors = new HashSet<>();
        Matcher heading = HEADING.matcher(prose());
        while (heading.find()) {
            String words = LINK_TARGET.matcher(heading.group(1).strip()).replaceAll("");
            String anchor = words.toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                    .replace(' ', '-');
            String unique = anchor;
            for (int repeat = 1; !anchors.add(unique); repeat++) {
                unique = anchor + "-" + repeat;
            }
        }
        return anchors;
    }

    private String prose() {
        return CODE_BLOCK.matcher(text).replaceAll("");
    }

    private static boolean isMarkdown(Path file) {
        return file.toString().endsWith(".md");
    }
}
