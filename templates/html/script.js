(() => {
"use strict";
{{ modules }}})();
