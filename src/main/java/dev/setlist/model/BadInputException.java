package dev.setlist.model;

import org.jspecify.annotations.Nullable;

/** The input is at fault, not the program. The message says where and why. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private static final int MAX_MESSAGE_LENGTH = 2000;

  private final boolean tooLarge;

  public BadInputException(String message) {
    this(message, null, false);
  }

  public BadInputException(String message, Throwable cause) {
    this(message, cause, false);
  }

  private BadInputException(String message, @Nullable Throwable cause, boolean tooLarge) {
    super(shortened(message), cause);
    this.tooLarge = tooLarge;
  }

  /** A message may quote any amount of input. Its start has the place, and its end the cause. */
  private static String shortened(String message) {
    if (message == null || message.codePointCount(0, message.length()) <= MAX_MESSAGE_LENGTH) {
      return message;
    }
    int half = MAX_MESSAGE_LENGTH / 2 - 2;
    return message.substring(0, message.offsetByCodePoints(0, half))
        + "..."
        + message.substring(message.offsetByCodePoints(message.length(), -half));
  }

  /** Returns a copy whose message starts with the file, line or field. */
  public BadInputException at(String place) {
    return new BadInputException(place + ": " + getMessage(), this, tooLarge);
  }

  /** Returns a copy that marks the input as valid but too large. */
  public BadInputException asTooLarge() {
    return new BadInputException(String.valueOf(getMessage()), this, true);
  }

  public boolean isTooLarge() {
    return tooLarge;
  }
}
