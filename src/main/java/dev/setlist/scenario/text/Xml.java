package dev.setlist.scenario.text;

import dev.setlist.model.BadInputException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks through the elements of an XML document, in bounded memory. It follows no DTD, and opens
 * nothing that the document names. Names have no prefix.
 */
public final class Xml implements Closeable {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_TEXT_CHARS = 1 << 20;

  /** The parser keeps every name that it meets. */
  private static final int MAX_NAMES = 2000;

  private static final int PROLOG_CHARS = 4096;
  private static final String JDK_PROPERTY = "http://www.oracle.com/xml/jaxp/properties/";
  private static final Pattern ROOT =
      Pattern.compile(
          "(?si)\\s*+(?<prolog>(?:<\\?.*?\\?>\\s*+|<!--.*?-->\\s*+|<!DOCTYPE[^>\\[]*+(?:\\[.*?\\]\\s*+)?>\\s*+){0,9}+)"
              + "<(?:\\w++:)?(?<name>[a-z_][\\w.-]*+)(?<rest>\\s++[\\w:]++=|\\s*+/?>\\s*+<|)");
  private static final Pattern OWN_DTD = Pattern.compile("<!DOCTYPE[^>\\[]*+\\[");

  private final String file;
  private final BufferedReader source;
  private final XMLStreamReader parser;
  private final Set<String> names = new HashSet<>();
  private long charsInEvent;
  private int depth;

  /** Takes over the reader, and closes it even if it fails. */
  public Xml(String file, BufferedReader source) throws IOException {
    this.file = file;
    this.source = source;
    try {
      parser = start();
    } catch (IOException | RuntimeException failure) {
      source.close();
      throw failure;
    }
  }

  /** The name of the file's first element in lower case, or empty if the file is not XML. */
  public static String rootOf(Input input) {
    Matcher root = ROOT.matcher(input.headText());
    if (root.lookingAt() && !(root.group("prolog") + root.group("rest")).isEmpty()) {
      return root.group("name").toLowerCase(Locale.ROOT);
    }
    return input.headText().stripLeading().startsWith("<?xml") ? "xml" : "";
  }

  private XMLStreamReader start() throws IOException {
    char[] prolog = new char[PROLOG_CHARS];
    source.mark(prolog.length);
    int length = Math.max(0, source.read(prolog));
    source.reset();
    if (OWN_DTD.matcher(new String(prolog, 0, length)).find()) {
      throw new BadInputException(file + ": XML that declares its own entities is not read");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Every "&amp;" of the document counts against these, and no other entity is expanded.
    factory.setProperty(JDK_PROPERTY + "totalEntitySizeLimit", "0");
    factory.setProperty(JDK_PROPERTY + "maxGeneralEntitySizeLimit", "0");
    try {
      return factory.createXMLStreamReader(counted());
    } catch (XMLStreamException broken) {
      throw explain(broken);
    }
  }

  /** The parser holds a whole tag or comment, so the limit applies while it reads one. */
  private Reader counted() {
    return new FilterReader(source) {
      @Override
      public int read(char[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        charsInEvent += count;
        if (charsInEvent > MAX_TEXT_CHARS) {
          throw tooLarge("a tag, a comment or a text may have 1,048,576 characters");
        }
        return count;
      }
    };
  }

  /** The depth of the current element, from 1. It is 0 before the first. */
  public int depth() {
    return depth;
  }

  /** Moves to the next child of the element at this depth. Returns false at that element's end. */
  public boolean nextChildOf(int parent) throws IOException {
    while (depth >= parent) {
      int event = next();
      if (event == XMLStreamConstants.END_DOCUMENT) {
        return false;
      }
      if (event == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
        return true;
      }
    }
    return false;
  }

  /** Like {@link #nextChildOf(int)}, but passes over children of other names. */
  public boolean nextChildOf(int parent, String wanted) throws IOException {
    while (nextChildOf(parent)) {
      if (name().equals(wanted)) {
        return true;
      }
    }
    return false;
  }

  public String name() {
    return withoutPrefix(parser.getLocalName());
  }

  /** Empty if the current element has no such attribute. */
  public String attribute(String wanted) {
    for (int i = 0; i < parser.getAttributeCount(); i++) {
      if (withoutPrefix(parser.getAttributeLocalName(i)).equals(wanted)) {
        return parser.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Reads to the end of the current element, and returns the text in it. */
  public String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        requireText(text.length() + parser.getTextLength());
        text.append(parser.getTextCharacters(), parser.getTextStart(), parser.getTextLength());
      }
    }
    return text.toString();
  }

  /** Refuses a text that would have this many characters. */
  public void requireText(int length) {
    if (length > MAX_TEXT_CHARS) {
      throw tooLarge("a cell or a text may have 1,048,576 characters");
    }
  }

  public long line() {
    return parser.getLocation().getLineNumber();
  }

  private int next() throws IOException {
    charsInEvent = 0;
    int event;
    try {
      event = parser.hasNext() ? parser.next() : XMLStreamConstants.END_DOCUMENT;
    } catch (XMLStreamException broken) {
      throw explain(broken);
    }
    if (event == XMLStreamConstants.START_ELEMENT) {
      if (++depth > MAX_DEPTH) {
        throw tooLarge("XML may be nested " + MAX_DEPTH + " deep");
      }
      names.add(parser.getLocalName());
      for (int i = 0; i < parser.getAttributeCount(); i++) {
        names.add(parser.getAttributeLocalName(i));
        names.add(parser.getAttributePrefix(i));
      }
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    } else if (event == XMLStreamConstants.ENTITY_REFERENCE) {
      throw Lines.error(file, line(), "the entity &" + parser.getLocalName() + "; is not known");
    } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
      names.add(parser.getPITarget());
    }
    if (names.size() > MAX_NAMES) {
      throw tooLarge("XML may use 2,000 names of elements and attributes");
    }
    return event;
  }

  private static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  private BadInputException tooLarge(String cause) {
    return new BadInputException(file + ": " + cause).asTooLarge();
  }

  private BadInputException explain(XMLStreamException broken) throws IOException {
    if (broken.getNestedException() instanceof IOException unreadable) {
      throw unreadable;
    }
    String problem = String.valueOf(broken.getMessage()).replaceFirst("(?s).*?Message: ", "");
    String cause =
        problem.contains("must start and end within")
            ? "the XML ends in the middle of an element; is it truncated?"
            : "not valid XML: " + problem;
    String line = broken.getLocation() == null ? "" : ":" + broken.getLocation().getLineNumber();
    return new BadInputException(file + line + ": " + cause, broken);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
