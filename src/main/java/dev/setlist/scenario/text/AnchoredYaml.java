package dev.setlist.scenario.text;

import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.parser.ParserImpl;

/**
 * Jackson's YAML parser, made to tell the anchor of every value. Left alone it reads an alias as
 * plain text, and its replaying variant drops an alias that stands inside another anchor.
 */
final class AnchoredYaml extends YAMLFactory {
  private static final long serialVersionUID = 1L;

  @Override
  @SuppressWarnings("checkstyle:MethodName")
  protected YAMLParser _createParser(Reader reader, IOContext context) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    ParserImpl events = new ParserImpl(new YamlCharacters(reader), options);
    return new YAMLParser(context, _parserFeatures, _yamlParserFeatures, null, reader, events) {
      @Override
      public @Nullable String getObjectId() {
        return _lastEvent instanceof NodeEvent event ? event.getAnchor() : null;
      }
    };
  }
}
