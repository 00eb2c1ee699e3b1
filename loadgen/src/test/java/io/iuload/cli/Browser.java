package io.iuload.cli;

import io.iuload.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, with what a page logs and asks for. */
final class Browser implements AutoCloseable {
    private static final Pattern REQUEST = Pattern.compile("\"request\":\\{.*?\"url\":\"([^\"]*)\"");

    /** How many pixels of each chart have the colour of its first line. */
    private static final String INK = """
            return [...document.querySelectorAll('figure')].map((figure) => {
              const canvas = figure.querySelector('canvas');
              const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
              return pixels.filter((red, i) => i % 4 == 0 && red < 9 && Math.abs(pixels[i + 2] - 0xb2) < 9).length;
            });
            """;

    private final ChromeDriver driver;

    Browser() {
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.ALL);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--window-size=1280,900");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Needs.program("chromedriver").toFile())
                        .build(),
                options);
    }

    void open(Path page) {
        driver.get("about:blank");
        requests();
        driver.get(page.toUri().toString());
    }

    /** Since the page was opened. */
    List<String> console() {
        return log(LogType.BROWSER).toList();
    }

    /** Since the page was opened, with the page itself. */
    List<String> requests() {
        return log(LogType.PERFORMANCE)
                .filter(event -> event.contains("\"Network.requestWillBeSent\""))
                .flatMap(event -> REQUEST.matcher(event).results().limit(1))
                .map(match -> match.group(1))
                .filter(url -> !url.startsWith("data:"))
                .toList();
    }

    List<Long> inkOfEachChart() {
        return ((List<?>) driver.executeScript(INK))
                .stream().map(Long.class::cast).toList();
    }

    String text(String selector) {
        return (String) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent).join('|')",
                selector);
    }

    private Stream<String> log(String type) {
        return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage);
    }

    @Override
    public void close() {
        driver.quit();
    }
}
