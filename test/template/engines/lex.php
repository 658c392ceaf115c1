<?php
// Parts each file into its markup and its code. TOKEN_PARSE checks the syntax, as `php -l` does.

echo json_encode(array_map(function ($source) {
  $result = ["html" => "", "code" => []];
  try {
    foreach (PhpToken::tokenize($source, TOKEN_PARSE) as $token) {
      if ($token->is(T_INLINE_HTML)) $result["html"] .= $token->text;
      else $result["code"][] = $token->is(T_CLOSE_TAG) ? "?>" : $token->text;
    }
    return $result;
  } catch (ParseError $error) {
    return ["error" => $error->getMessage()];
  }
}, json_decode(stream_get_contents(STDIN))));
