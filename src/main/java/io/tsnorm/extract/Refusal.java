package io.tsnorm.extract;

import io.tsnorm.encoding.ErrorCode;

/**
 * Why a record gives no timestamp. Its texts are neither escaped nor bounded.
 *
 * @param field the path as written, so that letters can be counted by it
 */
public record Refusal(ErrorCode code, String field, String value, String message) {}
